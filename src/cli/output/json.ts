// A result as JSON, without the silent changes that `JSON.stringify` makes.
import { isObject, isPlain, type Bag } from '../../model/access.js'
import { kindOf, Refusal, refuse } from '../../model/error.js'
import type { Path } from '../../model/path.js'
import { isDate } from '../../model/shape/shape.js'

/** Whether `JSON.stringify` writes all of a value as it is. */
const isOrdinary = (value: unknown): boolean => {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
  if (value === null) return true
  if (Array.isArray(value)) return value.every(isOrdinary)
  if (Object.getPrototypeOf(value) !== Object.prototype) return isDate(value)
  for (const key in value) {
    const field = (value as Bag)[key]
    if (field !== undefined && !isOrdinary(field)) return false
  }
  return true
}

/** Throws a `Refusal` for what JSON cannot hold. */
const written = (value: unknown, path: Path): string => {
  if (typeof value === 'bigint') return String(value)
  if (isOrdinary(value)) return JSON.stringify(value)
  if (Array.isArray(value) || value instanceof Set) {
    return `[${[...value].map((item, index) => written(item ?? null, [...path, index])).join()}]`
  }
  if (isObject(value) && typeof value['toJSON'] === 'function' && !(value instanceof Date)) {
    return written(value['toJSON'](), path)
  }
  const entries: ReadonlyArray<readonly [unknown, unknown]> | false =
    value instanceof Map ? [...value] : isPlain(value) && Object.entries(value)
  if (!entries || entries.some(([key]) => typeof key !== 'string')) {
    const what = value === undefined ? 'nothing' : `a value that JSON cannot hold (${kindOf(value)})`
    throw new Refusal({ code: 'invalid_target', message: `gives ${what}`, lands: path })
  }
  const fields = entries.filter(([, field]) => field !== undefined)
  return `{${fields.map(([key, field]) => `${JSON.stringify(key)}:${written(field, [...path, String(key)])}`).join()}}`
}

/** A bigint keeps all its digits, a Date is ISO 8601 text, a Set is a list and a Map is an object. */
export const jsonOf = (value: unknown): string | Refusal => {
  try {
    return written(value, [])
  } catch (cause) {
    return cause instanceof Refusal ? cause : refuse('gives a value that is too deep to write', 'too_deep')
  }
}
