// Value -> XML text.
import type { Either } from '#fp-ts/Either'
import { fromArguments } from '../checks/support.js'
import { isObject, type Bag } from '../model/access.js'
import { errorOf, failed, mismatch, right, thrown, type MappingErrors } from '../model/error.js'
import { hidesState } from '../model/hidden-state.js'
import { isDate } from '../model/shape/shape.js'
import { layoutOf, type Layout } from './layout.js'
import { emit, LIMITS, report, reportInvalid, stop, STOP, TOO_LARGE, under, type Output } from './output.js'
import { decimalOf, escapeAttribute, escapeText, isWritable, mayBind, splitName, XML_NAMESPACE } from './syntax.js'

/** The prefixes that an element binds, and those around it. */
interface Scope {
  readonly bound: ReadonlyMap<string, string>
  readonly outer?: Scope
}

/** Where an element stands. `margin` starts a line at its level, and is absent wherever white space would change the text. */
interface Level {
  readonly scope: Scope
  readonly margin: string | undefined
}

type Fields = ReadonlyArray<readonly [key: string, value: unknown]>

const uriOf = (scope: Scope | undefined, prefix: string): string | undefined =>
  scope && (scope.bound.get(prefix) ?? uriOf(scope.outer, prefix))

const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || value instanceof Set

/** A Map, a promise or a buffer has no fields to write: it would come out as an empty element. */
const hasFields = (value: unknown): value is Bag =>
  isObject(value) && Object.prototype.toString.call(value) === '[object Object]'

const textOf = (output: Output, value: unknown): string | undefined => {
  if (value == null) return undefined
  if (typeof value === 'string') {
    return isWritable(value) ? value : reportInvalid(output, 'has a character that XML cannot hold')
  }
  if (isDate(value)) return value.toISOString()
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value)
  if (typeof value === 'number' && Number.isFinite(value)) return decimalOf(value)
  return report(output, mismatch('string | finite number | bigint | boolean | Date', value))
}

/** A name with its namespace in place of its prefix, by which two attributes are the same. */
const expandedName = (output: Output, name: string, scope: Scope): string | undefined => {
  const [prefix, local] = splitName(name) ?? []
  if (prefix === undefined) return reportInvalid(output, 'is not a name that XML can hold')
  const uri = prefix === '' ? '' : uriOf(scope, prefix)
  return uri === undefined ? reportInvalid(output, 'has a prefix that no namespace is declared for') : `${uri} ${local}`
}

/** The prefix that an `@xmlns` key declares, which is `''` for the default namespace. */
const declaredPrefix = (key: string): string | undefined => /^@xmlns(?::(.+))?$/.exec(key)?.slice(1).join('')

const namespacesIn = (output: Output, attributes: Fields): Scope['bound'] => {
  const isRoot = output.open.size === 1
  const bound = new Map(isRoot ? output.layout.namespaces : undefined)
  for (const [key, uri] of attributes) {
    const prefix = declaredPrefix(key)
    if (prefix === undefined) continue
    if (typeof uri === 'string' && mayBind(prefix, uri)) bound.set(prefix, uri)
    else under(output, key, () => reportInvalid(output, 'is not a namespace that its prefix can be bound to'))
  }
  return bound
}

const writeAttributes = (output: Output, attributes: Fields, scope: Scope): void => {
  const seen = new Set<string | undefined>()
  for (const [key, value] of attributes) {
    if (declaredPrefix(key) !== undefined) continue
    under(output, key, () => {
      const name = expandedName(output, key.slice(1), scope)
      if (name && seen.has(name)) report(output, { code: 'duplicate_key', message: 'repeats an attribute' })
      seen.add(name)
      emit(output, ` ${key.slice(1)}="${escapeAttribute(textOf(output, value) ?? '')}"`)
    })
  }
}

/** Writes a start tag but for its `>`, and gives the scope inside the element. */
const writeStartTag = (output: Output, name: string, fields: Fields, outer: Scope): Scope => {
  const attributes = fields.filter(([key, value]) => key.startsWith('@') && value != null)
  const bound = namespacesIn(output, attributes)
  const scope = bound.size > 0 ? { bound, outer } : outer
  expandedName(output, name, scope)
  emit(output, `<${name}`)
  for (const [prefix, uri] of bound) emit(output, ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`)
  writeAttributes(output, attributes, scope)
  return scope
}

const writeText = (output: Output, value: unknown): void => {
  const text = textOf(output, value)
  if (text) emit(output, escapeText(text))
}

const writeChild = (output: Output, name: string, value: unknown, level: Level): void => {
  if (value === undefined) return
  if (level.margin !== undefined) emit(output, level.margin)
  writeElement(output, name, value, level)
}

const writeField = (output: Output, key: string, value: unknown, level: Level): void => {
  if (key === '#text') return writeText(output, value)
  if (!isList(value)) return writeChild(output, key, value, level)
  // The holes of a sparse array write nothing, so they would never reach the limit by themselves.
  if (Array.isArray(value) && value.length > LIMITS.length / 8) stop(output, TOO_LARGE)
  let index = 0
  for (const item of value) under(output, index++, () => writeChild(output, key, item, level))
}

const HIDES_STATE = 'is an instance with state that its own keys do not show; map it to a plain object first'

const fieldsOf = (output: Output, object: Bag): Fields => {
  if (hidesState(object)) report(output, { code: 'invalid_type', message: HIDES_STATE })
  return Object.keys(object).map((key) => [key, under(output, key, () => object[key])])
}

const writeElement = (output: Output, name: string, value: unknown, { scope: outer, margin }: Level): void => {
  const { open, pieces, path, layout } = output
  if (open.has(value)) return report(output, { code: 'cycle', message: 'contains itself' })
  if (open.size >= LIMITS.depth)
    stop(output, { code: 'too_deep', message: `is nested over ${LIMITS.depth} deep`, path })
  open.add(value)
  const isParent = hasFields(value)
  const fields = isParent ? fieldsOf(output, value) : []
  const scope = writeStartTag(output, name, fields, outer)
  const endOfTag = pieces.length
  emit(output, '>')
  const hasText = !isParent || fields.some(([key, field]) => key === '#text' && field != null)
  const inner: Level = { scope, margin: hasText || margin === undefined ? undefined : margin + layout.indent }
  if (!isParent) writeText(output, value)
  for (const [key, field] of fields) {
    if (!key.startsWith('@')) under(output, key, () => writeField(output, key, field, inner))
  }
  if (pieces.length === endOfTag + 1) pieces[endOfTag] = '/>'
  else emit(output, `${inner.margin === undefined ? '' : margin}</${name}>`)
  open.delete(value)
}

const writeDocument = (layout: Layout, content: unknown): Either<MappingErrors, string> => {
  const output: Output = { layout, pieces: [], problems: [], path: [], open: new Set(), length: 0 }
  const margin = layout.indent === undefined ? undefined : '\n'
  try {
    if (layout.declaration) emit(output, `<?xml version="1.0" encoding="UTF-8"?>${margin ?? ''}`)
    if (content === undefined) report(output, mismatch('a value', content))
    writeElement(output, layout.root, content, { scope: { bound: new Map([['xml', XML_NAMESPACE]]) }, margin })
    if (output.problems.length === 0) return right(output.pieces.join(''))
  } catch (cause) {
    if (cause !== STOP) output.problems.push({ ...thrown('reading the input', cause), path: output.path })
  }
  return failed(output.problems.map(errorOf))
}

export const writer = (options: unknown): ((value: unknown) => Either<MappingErrors, string>) =>
  fromArguments('Xml.write', () => {
    const layout = layoutOf(options)
    return (value: unknown) => writeDocument(layout, value)
  })
