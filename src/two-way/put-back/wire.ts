// An edit of a decoded value, as the edit of the document that it was decoded from.
import * as E from '#fp-ts/Either'
import { isObject, isPlain, type Bag } from '../../model/access.js'
import {
  edited,
  editedOnce,
  isInstance,
  mapItems,
  ofFields,
  rebased,
  rowsIn,
  setting,
  type Edit,
  type Item,
} from './edit.js'
import type { Rows } from './align/pairing.js'
import { derivedDiff } from './diff.js'
import { losesData } from './hidden.js'
import { encode, membersFor } from '../../model/shape/encode.js'
import { equal, itemsOf, partOf, shapeOfPart } from '../equal.js'
import { WILD, type Path } from '../../model/path.js'
import { intersect } from '../../model/shape/build.js'
import {
  admits,
  membersOf,
  present,
  solid,
  union,
  UNKNOWN,
  type Class,
  type Custom,
  type Shape,
  type Solid,
} from '../../model/shape/shape.js'
import { fieldsFrom } from '../../engine/lower/assemble.js'
import { rebuiltInstance } from '../../model/shape/instance.js'
import { fieldsOf } from '../../model/shape/path.js'
import { tried } from '../../model/shape/probe/trial.js'
import { fixedFieldsOf } from '../../model/shape/tag.js'
import { SOME_KEY } from '../../model/shape/wrapper.js'

/** Thrown for a list whose edit fits several of its elements, which differ in what the target does not show. */
export class Ambiguous {
  readonly at: Path
  constructor(at: Path) {
    this.at = at
  }
}

/** A new decoded value as the document holds it. `old` is what the document has in its place. */
export type Settle = (shape: Shape, value: unknown, old?: unknown) => unknown

export const encodedOrAbsent = (shape: Shape, value: unknown): unknown =>
  value === undefined && !admits(shape, value) ? value : encode(shape, value)

const rebuilt = (type: Class, shape: Shape, old: object, edit: Edit | undefined): object => {
  if (!edit) return old
  const keys = fieldsOf(shape).map((field) => field.key)
  return rebuiltInstance(type, keys, old, edited({ ...edit, was: fieldsFrom(old, shape) }) as Bag)
}

/** The edit of the value in an Option, if that was a `Some` and nothing else of it changes. */
export const editOfContent = (edit: Edit): Edit | undefined =>
  edit.kind === 'fields' && edit.fields.size === 1 && partOf(edit.was, '_tag') === 'Some'
    ? edit.fields.get(SOME_KEY)
    : undefined

/** Whether wire data has its parts where the decoded value has them. */
const keepsLayout = ({ inner }: Custom): boolean => inner !== undefined && !inner.key && !inner.unpack

/** The shape by which the parts of an edited value are found in a document. */
const layoutOf = (shape: Shape, edit: Edit, isWire: boolean): Solid => {
  const found = solid(shape)
  if (found.kind === 'refined') return layoutOf(found.base, edit, isWire)
  if (found.kind === 'custom' && found.like && !found.parse && (!isWire || keepsLayout(found)))
    return layoutOf(found.like, edit, isWire)
  if (found.kind === 'intersection')
    return solid(found.members.map((one): Shape => layoutOf(one, edit, isWire)).reduce(intersect))
  if (found.kind !== 'union') return found
  const all = present(found)
  const members =
    membersOf(all).length > 1 ? membersFor(all, isInstance(edit.was) ? edit.was : editedOnce(edit)) : membersOf(all)
  return members.length === 1 ? layoutOf(members[0] as Shape, edit, isWire) : solid(union(members))
}

const isLeftAsItIs = ({ codec }: Custom, document: unknown): boolean =>
  codec.is(document) && codec.encode(document) === document

/** The same edit, but an instance that gives way to another of its class is edited in its own keys. */
const intoInstances = (edit: Edit): Edit => {
  if (edit.kind === 'list') return { ...edit, items: mapItems(edit.items, intoInstances) }
  if (edit.kind === 'fields')
    return { ...edit, fields: new Map(Array.from(edit.fields, ([key, own]) => [key, intoInstances(own)])) }
  const { was, value, at } = edit
  if (!isInstance(was) || !isInstance(value) || Object.getPrototypeOf(was) !== Object.getPrototypeOf(value)) return edit
  const change = derivedDiff(UNKNOWN, { ...was }, { ...value }, at)
  return change ? { ...intoInstances(change), was } : edit
}

/** An edit, made to a value that still has what a mapping strips. An instance whose copy lacks some state is replaced. */
const editedInFull = ({ codec }: Custom, full: unknown, edit: Edit): unknown => {
  const opened = tried(() => {
    const own = intoInstances(edit)
    return equal(UNKNOWN, codec.encode(edited(own)), codec.encode(edited(edit))) ? own : undefined
  })
  return edited(rebased(full, opened ?? edit))
}

/** An edit through a codec whose wire layout is not known. What a mapping strips, such as keys inside JSON text, stays. */
const throughCodec = (shape: Custom, document: unknown, edit: Edit): Edit | undefined => {
  const { codec } = shape
  const decoded = isObject(edit.was) && !isLeftAsItIs(shape, document) ? codec.decode(document) : undefined
  if (!decoded || E.isLeft(decoded)) return undefined
  const value = editedInFull(shape, decoded.right, edit)
  // An edit may leave a required field out, and a codec may throw on that. Reading the result again names the field.
  const whole: unknown = codec.is(value) ? codec.encode(value) : tried(() => codec.encode(value))
  if (whole === undefined && !codec.is(value)) return undefined
  // The codec may drop keys itself. So only what differs between its two encodings is written, if that reads the same.
  const change = isPlain(document) ? derivedDiff(UNKNOWN, codec.encode(decoded.right), whole, edit.at) : undefined
  const patched = change && edited(rebased(document, change))
  const readsTheSame = change && E.exists((again) => equal(shape, again, value))(codec.decode(patched))
  return setting(document, readsTheSame ? patched : whole, edit.at)
}

/** `settle` is for the new values in `document`, and `typed` for those in an instance, whose fields are decoded. */
export const onDocument = (
  shape: Shape,
  document: unknown,
  edit: Edit,
  settle: Settle,
  typed: Settle,
): Edit | undefined => {
  const { at } = edit
  const found = edit.kind === 'set' ? undefined : layoutOf(shape, edit, settle !== typed)
  const inner = found?.kind === 'custom' ? found.inner : undefined
  const content = inner?.key ? editOfContent(edit) : undefined
  if (inner && content) return onDocument(inner.shape, document, content, settle, typed)
  if (inner?.unpack) {
    const unpacked = inner.unpack(document, inner.shape)
    const change = onDocument(inner.shape, unpacked, edit, settle, typed)
    return change && setting(document, edited(change), at)
  }
  // An opaque value is replaced whole, though its wire data has keys of its own.
  const own = found ?? (isPlain(document) ? solid(present(shape)) : undefined)
  const isReplacedByNothing = edit.kind === 'set' && edit.value == null
  const recoded =
    own?.kind === 'custom' && settle !== typed && !isReplacedByNothing ? throughCodec(own, document, edit) : undefined
  if (recoded) return recoded
  const isReplacedWhole = found?.kind === 'custom' && !isLeftAsItIs(found, document)
  if (edit.kind === 'set' || !found || isReplacedWhole)
    return setting(document, settle(shape, edited(edit), document), at)
  // A codec may have put a fallback in place of what the document has, and then all of that is written.
  if (edit.was != null && !isObject(document)) return setting(document, settle(shape, edited(edit)), at)
  if (edit.was == null) {
    // A new object gets its fixed fields without being told.
    const literals = Object.fromEntries(found.kind === 'struct' ? fixedFieldsOf(found) : [])
    const made = edited(onParts(found, undefined, edit, typed, typed) ?? edit)
    return setting(document, settle(shape, isPlain(made) ? { ...literals, ...made } : made), at)
  }
  const type = found.kind === 'struct' ? found.class : undefined
  if (!type?.is(document)) return onParts(found, document, edit, settle, typed)
  return setting(document, rebuilt(type, found, document as object, onParts(found, document, edit, typed, typed)), at)
}

/** Whether it matters to the document's rows how the edit's were paired with them. */
const isAmbiguous = (item: Shape, rows: Rows, edit: Extract<Edit, { kind: 'list' }>, settle: Settle): boolean => {
  const differ = (indexes: ReadonlyArray<number> = []): boolean => {
    const [first, ...others] = indexes.map((index) => rows[index])
    return isObject(first) && others.some((other) => !equal(UNKNOWN, first, other))
  }
  const decoded = itemsOf(edit.was) ?? []
  const hasUndeclaredKeys = (index: number): boolean =>
    isObject(decoded[index]) && losesData(rows[index], settle(item, decoded[index]))
  const rivals = new Set<Item['rivals']>()
  for (const one of edit.items) if (one.rivals) rivals.add(one.rivals)
  return [...rivals].some(differ) || (edit.items[0]?.doubted?.some(hasUndeclaredKeys) ?? false)
}

/** A field that must be there is cleared by `null`, if it takes that. */
const nulledIfRequired = (shape: Shape, key: unknown, edit: Edit): Edit => {
  const field = edit.kind === 'set' && edit.value === undefined ? shapeOfPart(shape, key) : undefined
  return field && admits(field, null) && !admits(field, undefined) ? setting(edit.was, null, edit.at) : edit
}

const onParts = (shape: Solid, document: unknown, edit: Edit, settle: Settle, typed: Settle): Edit | undefined => {
  const part = (key: unknown, old: unknown, own: Edit | undefined): Edit | undefined => {
    const inner = shapeOfPart(shape, key)
    // A key that the codec does not declare can be removed, as when a union changes its member, but not written.
    if (!own || !inner) return own?.kind === 'set' && own.value === undefined ? { ...own, was: old } : undefined
    return onDocument(inner, old, own, settle, typed)
  }
  if (edit.kind === 'list') {
    const old = rowsIn(document)
    const isUnsure = edit.items.some((item) => item.rivals ?? item.doubted)
    if (isUnsure && isAmbiguous(shapeOfPart(shape, WILD) ?? UNKNOWN, old, edit, settle)) throw new Ambiguous(edit.at)
    const items = mapItems(edit.items, (own, origin) => part(WILD, old[origin], own))
    return { kind: 'list', was: document, at: edit.at, items }
  }
  if (edit.kind === 'set') return edit
  const entries: Array<readonly [unknown, Edit | undefined]> = []
  for (const [key, own] of edit.fields) {
    const step = shape.kind === 'dict' ? settle(shape.key, key) : key
    const change = shape.kind === 'dict' ? own : nulledIfRequired(shape, key, own)
    entries.push([step, part(key, partOf(document, step), change)])
  }
  const order = edit.order?.map((key) => (shape.kind === 'dict' ? String(settle(shape.key, key)) : key))
  return ofFields(document, edit.at, entries, order)
}
