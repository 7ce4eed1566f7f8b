// Value -> XML text.
import type { Either } from '#fp-ts/Either'
import { isObject, isPlain } from '../model/access.js'
import { checkOptions, refuseArguments } from '../checks/support.js'
import { errorOf, failed, mismatch, right, thrown, type MappingErrors, type Problem } from '../model/error.js'
import type { Key } from '../model/path.js'
import { isDate } from '../model/shape/shape.js'
import { escapeAttribute, escapeText, isWritable, mayBind, splitName, XML_NAMESPACE } from './syntax.js'

const LIMITS = { depth: 512, errors: 100, length: 2 ** 27 }

/** The prefixes that an element binds, and those around it. */
interface Scope {
  readonly bound: ReadonlyMap<string, string>
  readonly outer?: Scope
}

const uriOf = (scope: Scope | undefined, prefix: string): string | undefined =>
  scope && (scope.bound.get(prefix) ?? uriOf(scope.outer, prefix))

export interface Layout {
  readonly root: string
  readonly namespaces: ReadonlyMap<string, string>
  readonly indent: string | undefined
  readonly declaration: boolean
}

/** Throws `Faulty` for options that are not valid. */
export const layoutOf = (options: unknown): Layout => {
  const given = checkOptions(options, ['root', 'namespaces', 'indent', 'declaration'])
  const { root, namespaces = {}, indent, declaration = true } = given
  if (typeof root !== 'string' || !splitName(root)) return refuseArguments('root must be an XML name')
  if (!isPlain(namespaces)) return refuseArguments('namespaces must be an object of prefixes and URIs')
  const bound = Object.entries(namespaces).map(([prefix, uri]): [string, string] =>
    typeof uri === 'string' && mayBind(prefix, uri)
      ? [prefix, uri]
      : refuseArguments(`the prefix ${JSON.stringify(prefix)} cannot be bound to that namespace`),
  )
  const isCount = typeof indent === 'number' && Number.isInteger(indent) && indent >= 0 && indent <= 16
  if (indent !== undefined && indent !== '\t' && !isCount) refuseArguments('indent must be 0 to 16 spaces, or a tab')
  if (typeof declaration !== 'boolean') return refuseArguments('declaration must be true or false')
  const step = isCount ? ' '.repeat(indent) : indent === '\t' ? indent : ''
  return { root, namespaces: new Map(bound), indent: step || undefined, declaration }
}

const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || value instanceof Set

/** A Map, a promise or a buffer has no fields to write: it would come out as an empty element. */
const hasFields = (value: unknown): value is Readonly<Record<string, unknown>> =>
  isObject(value) && Object.prototype.toString.call(value) === '[object Object]'

const TOO_LARGE: Problem = { code: 'too_large', message: 'would make too large a document' }

const STOP = Symbol('stop')

export const writeXml = (layout: Layout, document: unknown): Either<MappingErrors, string> => {
  const pieces: Array<string> = []
  const problems: Array<Problem> = []
  const path: Array<Key> = []
  const open = new Set<unknown>()
  let length = 0

  const stop = (problem: Problem): never => {
    problems.push(problem)
    throw STOP
  }
  const report = (problem: Problem): void => {
    if (problems.length >= LIMITS.errors) {
      stop({ code: 'too_many_errors', message: `stopped after ${LIMITS.errors} errors` })
    }
    problems.push({ ...problem, path: [...path] })
  }
  const invalid = (message: string): void => report({ code: 'invalid_value', message })
  const emit = (text: string): void => {
    // A shared reference is written out each time, so a small value can stand for a huge document.
    length += text.length + 8
    if (length > LIMITS.length) stop(TOO_LARGE)
    pieces.push(text)
  }
  const under = (key: Key, action: () => void): void => {
    path.push(key)
    action()
    path.pop()
  }

  const textOf = (value: unknown): string => {
    if (typeof value === 'string') {
      if (isWritable(value)) return value
      invalid('has a character that XML cannot hold')
    } else if (isDate(value)) return value.toISOString()
    else if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return String(value)
    else if (value != null) report(mismatch('string | finite number | bigint | boolean | Date', value))
    return ''
  }

  /** A name with its namespace in place of its prefix, by which two attributes are the same. */
  const resolve = (name: string, scope: Scope): string | undefined => {
    const [prefix, local] = splitName(name) ?? []
    if (prefix === undefined) return void invalid('is not a name that XML can hold')
    const uri = prefix === '' ? '' : uriOf(scope, prefix)
    return uri === undefined ? void invalid('has a prefix that no namespace is declared for') : `${uri} ${local}`
  }

  const startTag = (name: string, attributes: ReadonlyArray<readonly [string, unknown]>, outer: Scope): Scope => {
    const bound = new Map(open.size === 1 ? layout.namespaces : undefined)
    const prefixIn = (key: string): string | undefined => /^@xmlns(?::(.+))?$/.exec(key)?.slice(1).join('')
    for (const [key, value] of attributes) {
      const prefix = prefixIn(key)
      if (prefix === undefined) continue
      if (typeof value === 'string' && mayBind(prefix, value)) bound.set(prefix, value)
      else under(key, () => invalid('is not a namespace that its prefix can be bound to'))
    }
    const scope = bound.size > 0 ? { bound, outer } : outer
    resolve(name, scope)
    emit(`<${name}`)
    for (const [prefix, uri] of bound) emit(` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`)
    const seen = new Set<string | undefined>()
    for (const [key, value] of attributes) {
      if (prefixIn(key) !== undefined) continue
      under(key, () => {
        const resolved = resolve(key.slice(1), scope)
        if (resolved && seen.has(resolved)) report({ code: 'duplicate_key', message: 'repeats an attribute' })
        seen.add(resolved)
        emit(` ${key.slice(1)}="${escapeAttribute(textOf(value))}"`)
      })
    }
    return scope
  }

  /** `margin` starts a line at this element's level. It is absent wherever white space would change the text. */
  const element = (name: string, value: unknown, outer: Scope, margin: string | undefined): void => {
    if (open.has(value)) return report({ code: 'cycle', message: 'contains itself' })
    if (open.size >= LIMITS.depth) stop({ code: 'too_deep', message: `is nested over ${LIMITS.depth} deep`, path })
    open.add(value)
    const isParent = hasFields(value)
    const fields: Array<readonly [string, unknown]> = []
    for (const key of isParent ? Object.keys(value) : []) under(key, () => fields.push([key, Object(value)[key]]))
    const attributes = fields.filter(([key, field]) => key.startsWith('@') && field != null)
    const scope = startTag(name, attributes, outer)
    const start = pieces.length
    emit('>')
    const isMixed = !isParent || fields.some(([key, field]) => key === '#text' && field != null)
    const inner = isMixed || margin === undefined ? undefined : margin + layout.indent
    const text = (content: unknown): void => {
      const written = escapeText(textOf(content))
      if (written !== '') emit(written)
    }
    const child = (key: string, content: unknown): void => {
      if (content === undefined) return
      if (inner !== undefined) emit(inner)
      element(key, content, scope, inner)
    }
    if (!isParent) text(value)
    for (const [key, field] of fields) {
      if (key.startsWith('@')) continue
      under(key, () => {
        if (key === '#text') return text(field)
        if (!isList(field)) return child(key, field)
        // The holes of a sparse array write nothing, so they would never reach the limit by themselves.
        if (Array.isArray(field) && field.length > LIMITS.length / 8) stop(TOO_LARGE)
        let index = 0
        for (const item of field) under(index++, () => child(key, item))
      })
    }
    if (pieces.length === start + 1) pieces[start] = '/>'
    else emit(`${inner === undefined ? '' : margin}</${name}>`)
    open.delete(value)
  }

  try {
    const margin = layout.indent === undefined ? undefined : '\n'
    if (layout.declaration) emit(`<?xml version="1.0" encoding="UTF-8"?>${margin ?? ''}`)
    if (document === undefined) report(mismatch('a value', document))
    element(layout.root, document, { bound: new Map([['xml', XML_NAMESPACE]]) }, margin)
    if (problems.length === 0) return right(pieces.join(''))
  } catch (cause) {
    if (cause !== STOP) problems.push({ ...thrown('reading the input', cause), path })
  }
  return failed(problems.map(errorOf))
}
