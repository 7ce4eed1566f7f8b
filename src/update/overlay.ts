// A patch laid over what is known of the old value, for a codec that can read only a whole one.
import { isArray, isPlain, readKey } from '../model/access.js'
import { entryOf } from '../model/memo.js'
import type { Key, Path } from '../model/path.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { tried } from '../model/shape/probe/trial.js'
import { admits, holds, membersOf, outline, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { literalValuesOf } from '../model/shape/tag.js'
import {
  changeOfPart,
  Given,
  isDefault,
  keysChangedBy,
  Merge,
  newValueOf,
  objectOf,
  Rows,
  type Change,
} from './change.js'
import { ABSENCE, elementIn, Held, isNothing, isThere, keysIn, partOf, type Known } from './known/known.js'
import { itemShapeOf, objectsIn } from './objects.js'

export const isObjectPatch = (change: Change): boolean =>
  change instanceof Merge || (change instanceof Given && isPlain(change.value))

/** Whether a member of a union takes a key with this value, as far as a literal tells. */
const mayHave = (member: Shape, key: string, value: unknown): boolean => {
  const field = childOf(member, key)
  return field !== undefined && (value === undefined || !literalValuesOf(field) || holds(field, value))
}

/** The member that a patch speaks of, and the old value unless that was of another. */
const memberFor = (shape: Shape, change: Change, was: Known): readonly [Shape | undefined, Known] => {
  const { members, any } = objectsIn(shape)
  if (members.length < 2) return [members[0], was]
  const given = keysChangedBy(change).filter((key) => childOf(any, key))
  const fitting = members.filter((member) =>
    given.every((key) => mayHave(member, key, newValueOf(changeOfPart(change, key, undefined)))),
  )
  const heldOld = (member: Shape): boolean =>
    fieldsOf(any).every(({ key }) => {
      const old = partOf(was, key)
      return !isThere(old) || mayHave(member, key, old instanceof Held ? old.value : undefined)
    })
  const same = fitting.find(heldOld)
  return same ? [same, was] : [fitting[0] ?? any, ABSENCE]
}

/** The elements that a change gives, if they have been paired with those of an old list. */
const pairedRowsOf = (change: Change, was: Known): Rows | undefined => {
  const rows = change instanceof Given ? change.rows() : change
  return rows instanceof Rows && rows.slots && !isNothing(was) ? rows : undefined
}

/** One place of the patched value. */
export class Overlay {
  /** For an object or list that is put together from its parts. */
  readonly parts: Map<string, Overlay> | undefined
  /** For a list that is merged with the old one. Its parts are under their positions in the merged list. */
  readonly rows: Rows | undefined
  /** The old value here; nothing if it was of another member of a union. */
  readonly was: Known
  private readonly member: Shape | undefined
  private readonly asked = new Set<string>()
  private wasEnumerated = false

  /** `shape` is that of the codec's input. Where there is none, `probe` must learn which keys the codec takes. */
  constructor(
    readonly change: Change,
    was: Known,
    readonly shape: Shape | undefined,
    readonly path: Path = [],
  ) {
    const isPieced = change === undefined && !(was instanceof Held) && isThere(was) && !this.isList(was)
    const hasParts = isPieced || isObjectPatch(change)
    ;[this.member, this.was] = shape && hasParts ? memberFor(shape, change, was) : [undefined, was]
    this.rows = pairedRowsOf(change, was)
    if (this.rows) this.parts = this.elementsOf(this.rows)
    if (!hasParts) return
    this.parts = new Map()
    const declared = this.member ? fieldsOf(this.member).map(({ key }) => key) : []
    for (const key of [...declared, ...(keysIn(this.was) ?? []), ...keysChangedBy(change)]) this.part(String(key))
  }

  /** Whether the codec takes only some keys here, each by its name. */
  get listsKeys(): boolean {
    if (this.shape) return this.member !== undefined && outline(this.member).kind === 'struct'
    return this.asked.size > 0 && !this.wasEnumerated
  }

  /** Whether the shape or the codec says anything about the keys here. */
  get isLookedInto(): boolean {
    return this.member !== undefined || this.asked.size > 0
  }

  /** Whether its shape alone tells which keys a value has here. */
  get isOneKind(): boolean {
    return this.shape !== undefined && objectsIn(this.shape).members.length === 1
  }

  takes(key: string): boolean {
    if (!this.listsKeys) return true
    return this.member ? childOf(this.member, key) !== undefined : this.asked.has(key)
  }

  /** Shows the value to a codec, to learn the keys that it asks for. */
  probe(decode: (value: unknown) => unknown): this {
    tried(() => decode(this.watched()))
    return this
  }

  value(): unknown {
    const { change, was, parts, shape = UNKNOWN } = this
    if (parts && this.rows) return Array.from(parts.values(), (part) => part.value())
    if (parts) return objectOf(this.keys(), (key) => parts.get(key)?.value())
    if (change !== undefined && !isDefault(change)) return newValueOf(change)
    if (change !== undefined) {
      // A default, or a null that is skipped, only fills a gap, and only where it may stand.
      const filling = newValueOf(change)
      const old = new Overlay(undefined, was, this.shape).value()
      return old ?? (filling !== null || admits(shape, null) ? filling : undefined)
    }
    if (was instanceof Held) return was.value
    const item = (key: Key): unknown => new Overlay(undefined, partOf(was, key), this.shapeOf(shape, key)).value()
    return keysIn(was)?.map(item)
  }

  /** A path in the patched value, with each element that the patch gives at the index that it has there. */
  inPatch([key, ...rest]: Path): Path {
    if (key === undefined) return []
    const index = this.rows?.slots?.[Number(key)]?.indexes[0]
    return [index ?? key, ...(this.parts?.get(String(key))?.inPatch(rest) ?? rest)]
  }

  private elementsOf({ items, slots }: Rows): Map<string, Overlay> {
    const shape = this.shape && (itemShapeOf(this.shape) ?? UNKNOWN)
    const elementAt = (position: number): Overlay =>
      new Overlay(items[position], elementIn(this.was, slots?.[position]), shape, [...this.path, position])
    return new Map(items.map((_, position) => [String(position), elementAt(position)]))
  }

  private isList(was: Known): boolean {
    if (!this.shape) return typeof keysIn(was)?.[0] === 'number'
    return membersOf(this.shape).some((member) => ['list', 'tuple'].includes(outline(member).kind))
  }

  /** A described schema is not shown old keys that it does not take, which it might refuse. */
  private keys(): ReadonlyArray<string> {
    return Array.from(this.parts ?? []).flatMap(([key, { change }]) =>
      change !== undefined || !this.shape || this.takes(key) ? [key] : [],
    )
  }

  private shapeOf(parent: Shape | undefined, key: Key): Shape | undefined {
    return this.shape && ((parent && childOf(parent, key)) ?? UNKNOWN)
  }

  private part(key: string): Overlay {
    const { change, was, parts = new Map<string, Overlay>() } = this
    const own = changeOfPart(change, key, undefined)
    const make = (): Overlay => new Overlay(own, partOf(was, key), this.shapeOf(this.member, key), [...this.path, key])
    return entryOf(parts, key, make)
  }

  private watched(): unknown {
    if (this.parts && this.rows) return Array.from(this.parts.values(), (part) => part.watched())
    const value = this.value()
    if (!this.parts) return value
    const isData = (key: string | symbol): key is string =>
      typeof key === 'string' && (Object.hasOwn(value as object, key) || !(key in Object.prototype))
    const ask = (key: string): unknown => {
      this.asked.add(key)
      return this.part(key).watched()
    }
    return new Proxy(value as object, {
      get: (object, key) => (isData(key) ? ask(key) : (Reflect.get(object, key) as unknown)),
      has: (object, key) => (isData(key) ? ask(key) !== undefined : key in object),
      ownKeys: (object) => {
        this.wasEnumerated = true
        return Reflect.ownKeys(object)
      },
    })
  }
}

/** The parts that the codec takes, each with its key and with what the codec has made of it. */
export const takenParts = (overlay: Overlay, parsed: unknown): ReadonlyArray<readonly [Overlay, unknown, string]> =>
  Array.from(overlay.parts ?? []).flatMap(([key, part]) =>
    overlay.takes(key)
      ? [[part, isPlain(parsed) || isArray(parsed) ? readKey(parsed, key) : undefined, key] as const]
      : [],
  )

/** The places that the codec takes and the patch does not mention, each with what the codec has made of it. */
export const omittedIn = (overlay: Overlay, parsed: unknown): ReadonlyArray<readonly [Overlay, unknown]> =>
  overlay.change === undefined
    ? [[overlay, parsed]]
    : takenParts(overlay, parsed).flatMap(([part, own]) => omittedIn(part, own))

/** Whether the patch makes a new value here, with nothing to merge it into. */
export const isNew = ({ parts, was }: Overlay): boolean => !parts || isNothing(was)

/** The places in an overlay that pass a test, at any depth. */
export const placesIn = (overlay: Overlay, test: (part: Overlay) => boolean): ReadonlyArray<Overlay> =>
  test(overlay) ? [overlay] : takenParts(overlay, undefined).flatMap(([part]) => placesIn(part, test))

/** The keys that parsing has added to the elements of a list. */
export const addedTo = (value: unknown, parsed: unknown, path: Path): ReadonlyArray<Path> => {
  if (isArray(value) && isArray(parsed)) return value.flatMap((item, at) => addedTo(item, parsed[at], [...path, at]))
  if (!isPlain(value) || !isPlain(parsed)) return []
  return Object.keys(parsed).flatMap((key) => {
    const own = readKey(value, key)
    return own === undefined && parsed[key] !== undefined ? [[...path, key]] : addedTo(own, parsed[key], [...path, key])
  })
}
