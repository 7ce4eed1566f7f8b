// The keys by which items are sorted, grouped and paired.
import { isObject, readMember, readPath } from '../model/access.js'
import { mismatch, Refusal, type Problem } from '../model/error.js'
import { WILD, type Path } from '../model/path.js'
import { patternOf } from '../model/point.js'
import { isDate } from '../model/shape/shape.js'
import { refuseArguments } from '../checks/support.js'
import type { List } from '../types/tools.js'

export const A_KEY = 'text, a number, a boolean or a Date as a key'

/** A path from an item to its key. Throws `Faulty` for anything else. */
export const keyPathOf = (key: unknown): Path => {
  const path = patternOf(key)
  return path.includes(WILD) ? refuseArguments('a key is one value, so its path has no wildcard') : (path as Path)
}

export const readerOf = (path: Path): ((item: unknown) => unknown) => {
  const [only] = path
  if (only === undefined || path.length > 1) return (item) => readPath(item, path, readMember)
  return (item) => (isObject(item) ? readMember(item, only) : undefined)
}

/** A key as a value that is `===` for equal keys; `undefined` if the value is no key. */
export const identityOf = (key: unknown): unknown => {
  switch (typeof key) {
    case 'string':
      // Only a Date's identity starts with this character alone.
      return key.charCodeAt(0) === 0 ? `\0${key}` : key
    case 'boolean':
    case 'bigint':
      return key
    case 'number':
      return Number.isNaN(key) ? undefined : key
    default:
      return isDate(key) ? `\0${key.getTime()}` : undefined
  }
}

/** A key as the key of a record; `undefined` if the value is no key. */
export const textOf = (key: unknown): string | undefined => {
  if (typeof key === 'string') return key
  if (isDate(key)) return key.toISOString()
  return identityOf(key) === undefined ? undefined : String(key)
}

export const noKey = (key: unknown, path: Path): Problem => ({ ...mismatch(A_KEY, key), path, lands: [] })

export const repeatedKey = (path: Path): Problem => ({
  code: 'duplicate_key',
  message: 'repeats the key of an earlier item',
  path,
  lands: [],
})

/** More than any run reports, and few enough to be a call's arguments. */
const MOST_PROBLEMS = 10_000

/** The result, unless there were problems on the way to it. */
export const unless = <A>(problems: ReadonlyArray<Problem>, result: A): A | Refusal =>
  problems.length > 0 ? new Refusal(...problems.slice(0, MOST_PROBLEMS)) : result

/** The position of the item that has each key. `at` is where the list is, for the problems that it adds. */
export const positionsByKey = <Key>(
  items: List,
  path: Path,
  identify: (key: unknown) => Key | undefined,
  problems: Array<Problem>,
  at: Path = [],
): Map<Key, number> => {
  const keyOf = readerOf(path)
  const positions = new Map<Key, number>()
  for (let index = 0; index < items.length; index++) {
    const key = keyOf(items[index])
    const identity = identify(key)
    if (identity === undefined) problems.push(noKey(key, [...at, index, ...path]))
    else if (positions.has(identity)) problems.push(repeatedKey([...at, index, ...path]))
    else positions.set(identity, index)
  }
  return positions
}
