// The public API, as the tables use it: each call is noted, so that whatever it gives can be printed as source code.
import * as Either from 'fp-ts/lib/Either.js'
import * as iots from 'io-ts'
import * as iotsTypes from 'io-ts-types'
import * as Lens from 'monocle-ts/lib/Lens.js'
import * as Optional from 'monocle-ts/lib/Optional.js'
import * as Traversal from 'monocle-ts/lib/Traversal.js'
import * as CheckPoint from 'routelens/CheckPoint'
import * as Codec from 'routelens/Codec'
import * as DatesModule from 'routelens/Dates'
import * as Mapping from 'routelens/Mapping'
import * as PathFinderModule from 'routelens/PathFinder'
import * as Point from 'routelens/Point'
import * as JsonSchemaModule from 'routelens/JsonSchema'
import * as SpecModule from 'routelens/Spec'

const printers = new WeakMap()
const originals = new WeakMap()
const isReference = (value) => Object(value) === value
const original = (value) => originals.get(value) ?? value

/** Says how to print a value. The first word on it stands. */
export const printedAs = (print, value) => {
  if (isReference(value) && !printers.has(value)) printers.set(value, print)
  return value
}

const isName = (key) => /^[a-z_$][\w$]*$/i.test(key) && key !== '__proto__'
const keyCode = (key) => (isName(key) ? key : `[${JSON.stringify(key)}]`)
const listCode = (values) => [...values].map(code).join(', ')
// The test runner rewrites imported names, and `E` is the only one that functions in the tables use.
const functionCode = (fn) =>
  String(fn)
    .replace(/__vi(te_ssr)?_import_\d+__\./g, '')
    .replace(/\s+/g, ' ')

/** Source code that gives the value. */
export const code = (value) => {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'bigint') return `${value}n`
  if (!isReference(value)) return Object.is(value, -0) ? '-0' : String(value)
  if (printers.has(value)) return printers.get(value)()
  if (typeof value === 'function') return functionCode(value)
  if (Array.isArray(value)) return `[${listCode(value)}]`
  if (value instanceof Date) return `new Date(${code(value.toJSON())})`
  if (value instanceof RegExp) return String(value)
  if (value instanceof Set || value instanceof Map) return `new ${value.constructor.name}([${listCode(value)}])`
  const fields = Object.entries(value).map(([key, field]) => `${keyCode(key)}: ${code(field)}`)
  const literal = fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}'
  const type = Object.getPrototypeOf(value)?.constructor ?? Object
  return type === Object ? literal : `Object.assign(new ${type.name}(), ${literal})`
}

/** A function that uses these keys as `value[name]`, printed with the keys in place. */
export const usingKeys = (keys, fn) =>
  printedAs(
    () => functionCode(fn).replace(/\[(\w+)\]/g, (all, name) => (name in keys ? `[${code(keys[name])}]` : all)),
    fn,
  )

const noted = (name, value) => {
  printedAs(() => name, value)
  if (typeof value !== 'function') return value
  const call = (...args) => printedAs(() => `${name}(${listCode(args)})`, value(...args.map(original)))
  originals.set(call, value)
  return printedAs(() => name, call)
}

const notedModule = (prefix, module) =>
  Object.fromEntries(Object.entries(module).map(([name, value]) => [name, noted(`${prefix}.${name}`, value)]))

export const C = notedModule('C', CheckPoint)
export const Dates = notedModule('Dates', DatesModule)
export const K = notedModule('K', Codec)
export const L = notedModule('L', Lens)
export const Op = notedModule('Op', Optional)
export const Tr = notedModule('Tr', Traversal)
export const M = notedModule('M', Mapping)
export const P = notedModule('P', Point)
export const PathFinder = notedModule('PathFinder', PathFinderModule)
export const T = notedModule('T', iotsTypes)
export const t = notedModule('t', iots)
export const E = Either

export const pipe = (start, ...steps) =>
  printedAs(
    () => `pipe(${listCode([start, ...steps])})`,
    steps.reduce((value, step) => original(step)(value), start),
  )

/** A recursive codec. Inside itself it is printed as its name. */
export const recursion = (name, bodyOf) => {
  let isPrinting = false
  const codec = iots.recursion(name, () => body)
  printedAs(() => {
    if (isPrinting) return name
    isPrinting = true
    const printed = `t.recursion(${code(name)}, (${name}) => ${code(body)})`
    isPrinting = false
    return printed
  }, codec)
  const body = bodyOf(codec)
  return codec
}

/** The mapping of a file. A faulty file is a slip in a table. */
export const fromSchema = (schema) =>
  printedAs(() => `JsonSchema.toCodec(${listCode([schema])}).right`, JsonSchemaModule.toCodec(schema).right)

export const fromFile = (document, env) => {
  const read = SpecModule.fromObject(document, env)
  const print = () => `Spec.fromObject(${listCode([document, env])}).right`
  if (Either.isLeft(read)) throw new Error(`${print()}: ${read.left[0].message}`)
  return printedAs(print, read.right)
}
