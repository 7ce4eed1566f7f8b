// Text to value, by the scanner or by `JSON.parse`, whichever is faster. The scanner alone reports faults.
import { isObject, type Bag } from '../model/access.js'
import { errorOf, Refusal, thrown, type MappingError } from '../model/error.js'
import type { Path } from '../model/path.js'
import { cursorOfBytes, cursorOfText, positionOf, startOf, Stopped } from './cursor.js'
import { isOrdinary } from './scalars.js'
import type { Scanner } from './scan.js'

export type Payload = string | Uint8Array

/** The default of `maxDepth`. */
export const MAX_DEPTH = 1024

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

const signsOfNumber = (value: number): number => {
  if (isOrdinary(value)) return CLEAN
  return value === 0 ? HAS_ZERO : DOUBTFUL
}

/** What a parsed value shows of the faults that `JSON.parse` lets by: too much depth, and numbers that it may have rounded. */
const signsIn = (container: object, depthLeft: number): number => {
  if (depthLeft < 0) return DOUBTFUL
  let signs = CLEAN
  // Each loop tests its own parts: a call for every string and number would cost a third of the parsing.
  if (Array.isArray(container)) {
    for (let at = 0; at < container.length; at++) {
      const part: unknown = container[at]
      if (typeof part === 'number') signs |= signsOfNumber(part)
      else if (isObject(part)) signs |= signsIn(part, depthLeft - 1)
    }
    return signs
  }
  for (const key in container) {
    const part = (container as Bag)[key]
    if (typeof part === 'number') signs |= signsOfNumber(part)
    else if (isObject(part)) signs |= signsIn(part, depthLeft - 1)
  }
  return signs
}

/** A numeral that is rounded to zero has an exponent of three digits, or hundreds of zeros. */
const mayUnderflow = (text: string): boolean => /[eE]-\d\d\d/.test(text) || text.includes('0'.repeat(200))

const strictDecoder = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

const parseText = (text: string): unknown => JSON.parse(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text)

const textOf = (payload: Payload): string => (typeof payload === 'string' ? payload : strictDecoder.decode(payload))

/** The value by `JSON.parse`, or nothing if the scanner may object to the text. */
const parseIfClean = (payload: Payload, maxDepth: number): unknown => {
  try {
    const text = textOf(payload)
    const value = parseText(text)
    const signs = signsIn([value], maxDepth)
    return signs === CLEAN || (signs === HAS_ZERO && !mayUnderflow(text)) ? value : undefined
  } catch {
    // The scanner meets the same fault, and knows where it is.
    return undefined
  }
}

/** Past this share of slow work, `JSON.parse` would have been faster. */
export const SLOW_SHARE = 0.4
/** A caller's payloads tend to be alike, so after such a one, this many go to `JSON.parse` before the scanner is tried again. */
const NATIVE_RUNS = 64

/** Gives a value that has at least what the scanner wants of it, or `Unreadable`. */
export const parserOver = (scan: Scanner, maxDepth: number): ((payload: Payload) => unknown) => {
  let nativeRuns = 0

  const scanned = (payload: Payload): unknown => {
    const isText = typeof payload === 'string'
    const cursor = isText ? cursorOfText(payload) : cursorOfBytes(payload)
    try {
      const value = scan(cursor, startOf(cursor), maxDepth)
      // A later copy of its key may have replaced a refused number.
      if (cursor.hasRefusal && !refusalsIn(value, []).next().done) return new Unreadable(refusalsIn(value, []))
      nativeRuns = cursor.slowWork > SLOW_SHARE * cursor.length ? NATIVE_RUNS : 0
      return isText && cursor.hasReplacement ? parseText(payload) : value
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
