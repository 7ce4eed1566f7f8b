// Text to value, by the scanner or by `JSON.parse`, whichever is faster. The scanner alone reports faults.
import { isObject, type Bag } from '../model/access.js'
import { errorOf, Refusal, thrown, type MappingError } from '../model/error.js'
import type { Path } from '../model/path.js'
import { cursorOfBytes, cursorOfText, positionOf, Stopped } from './cursor.js'
import { isOrdinary } from './scalars.js'
import type { Scanner } from './scan.js'

export type Payload = string | Uint8Array

/** Stands in place of a value, which is never an instance of a class. */
export class Unreadable {
  readonly errors: Iterable<MappingError>
  constructor(errors: Iterable<MappingError>) {
    this.errors = errors
  }
}

function* refusalsIn(value: unknown, path: Array<Path[number]>): Generator<MappingError> {
  if (value instanceof Refusal) yield* value.problems.map((problem) => errorOf({ ...problem, path: [...path] }))
  else if (isObject(value)) {
    for (const [key, part] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (!isObject(part)) continue
      path.push(key)
      yield* refusalsIn(part, path)
      path.pop()
    }
  }
}

const CLEAN = 0
const HAS_ZERO = 1
const DOUBTFUL = 2

/** What a parsed value shows of the faults that `JSON.parse` lets by: too much depth, and numbers that it may have rounded. */
const signsIn = (value: unknown, depthLeft: number): number => {
  if (typeof value === 'number') return isOrdinary(value) ? CLEAN : value === 0 ? HAS_ZERO : DOUBTFUL
  if (typeof value !== 'object' || value === null) return CLEAN
  if (depthLeft === 0) return DOUBTFUL
  let signs = CLEAN
  if (Array.isArray(value)) for (let at = 0; at < value.length; at++) signs |= signsIn(value[at], depthLeft - 1)
  else for (const key in value) signs |= signsIn((value as Bag)[key], depthLeft - 1)
  return signs
}

/** A numeral that is rounded to zero has an exponent of three digits, or hundreds of zeros. */
const mayUnderflow = (text: string): boolean => /[eE]-\d\d\d/.test(text) || text.includes('0'.repeat(200))

const strictDecoder = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true })

const parseNatively = (payload: Payload): unknown =>
  JSON.parse(typeof payload === 'string' && payload.charCodeAt(0) === 0xfeff ? payload.slice(1) : (payload as string))

const textOf = (payload: Payload): string => (typeof payload === 'string' ? payload : strictDecoder.decode(payload))

/** The value by `JSON.parse`, or nothing if the scanner may object to the text. */
const parseIfClean = (payload: Payload, maxDepth: number): unknown => {
  try {
    const text = textOf(payload)
    const value = parseNatively(text)
    const signs = signsIn(value, maxDepth)
    return signs === CLEAN || (signs === HAS_ZERO && !mayUnderflow(text)) ? value : undefined
  } catch {
    // The scanner meets the same fault, and knows where it is.
    return undefined
  }
}

/** Past this share of slow work, `JSON.parse` would have been faster. */
const SLOW_SHARE = 0.4
/** A caller's payloads tend to be alike, so after such a one, this many go to `JSON.parse` before the scanner is tried again. */
const NATIVE_RUNS = 64

/** Gives a value that has at least what the scanner wants of it, or `Unreadable`. */
export const parserOver = (scan: Scanner, maxDepth: number): ((payload: Payload) => unknown) => {
  let nativeRuns = 0

  const scanned = (payload: Payload): unknown => {
    const isText = typeof payload === 'string'
    const cursor = isText ? cursorOfText(payload) : cursorOfBytes(payload)
    try {
      const value = scan(cursor, maxDepth)
      // A later copy of its key may have replaced a refused number.
      if (cursor.hasRefusal && !refusalsIn(value, []).next().done) return new Unreadable(refusalsIn(value, []))
      // Encoding is slow for a text that is not all ASCII.
      const isWide = isText && cursor.length !== payload.length
      nativeRuns = isWide || cursor.slowWork > SLOW_SHARE * cursor.length ? NATIVE_RUNS : 0
      return isWide && /\p{Surrogate}/u.test(payload) ? parseNatively(payload) : value
    } catch (cause) {
      if (!(cause instanceof Stopped)) return new Unreadable([errorOf(thrown('reading the JSON', cause))])
      return new Unreadable([errorOf({ ...cause.problem, position: positionOf(cursor, cause.at) })])
    }
  }

  return (payload) => {
    if (nativeRuns === 0) return scanned(payload)
    nativeRuns--
    const value = parseIfClean(payload, maxDepth)
    return value === undefined ? scanned(payload) : value
  }
}
