import type { Path } from '../types/error.js'

export type { Path }
export type Key = Path[number]

/** Stands for every element of a list. */
export const WILD: unique symbol = /* @__PURE__ */ Symbol('*')

export type Segment = Key | typeof WILD

/** A path that may hold wildcards. */
export type Pattern = ReadonlyArray<Segment>

/** Reads `'a.*.b'` or `['a.b', 'c']`. In both forms `*` is the wildcard; `['\\*']` is the key `*`. */
export const parsePath = (path: string | Pattern): Pattern =>
  typeof path === 'string'
    ? path.split('.').map((key) => (key === '*' ? WILD : key))
    : path.map((key) => (key === '*' ? WILD : key === '\\*' ? '*' : key))

/** The inverse of `parsePath`: a pattern as users write it. */
export const printPath = (pattern: Pattern): Path =>
  pattern.map((key) => {
    if (key === WILD) return '*'
    return key === '*' ? '\\*' : key
  })

export const isPath = (value: unknown): value is string | Path =>
  typeof value === 'string' ||
  (Array.isArray(value) && value.every((key) => typeof key === 'string' || typeof key === 'number'))

/** The list index that a segment spells, if it spells one. */
export const indexOf = (segment: Segment): number | undefined =>
  segment !== WILD && /^(0|[1-9]\d{0,8})$/.test(String(segment)) ? Number(segment) : undefined

/** A path for people: `labels[2].name`, `items[*].sku`, `["a.b"].c`. Any key stays on one line. */
export const showPath = (path: Pattern): string =>
  path
    .map((key, index) => {
      if (typeof key !== 'string') return `[${key === WILD ? '*' : key}]`
      if (/^[\p{L}\p{N}_$@#-]+$/u.test(key)) return index === 0 ? key : `.${key}`
      return `[${JSON.stringify(key)}]`
    })
    .join('')

/** Whether two segments can name the same place. */
export const meets = (a: Segment, b: Segment): boolean => a === WILD || b === WILD || String(a) === String(b)

/** Whether `path` is at or below `prefix`. */
export const startsWith = (path: Pattern, prefix: Pattern): boolean =>
  prefix.length <= path.length && prefix.every((key, index) => meets(key, path[index] as Segment))

/** Whether one of two paths is at or below the other. */
export const overlaps = (a: Pattern, b: Pattern): boolean => startsWith(a, b) || startsWith(b, a)

export const commonPrefix = <S extends Segment>(paths: ReadonlyArray<ReadonlyArray<S>>): ReadonlyArray<S> => {
  const [first = []] = paths
  const end = first.findIndex((key, index) => paths.some((path) => path[index] !== key))
  return end < 0 ? first : first.slice(0, end)
}

/** What is left of each path that lies strictly below `prefix`. */
export const below = (paths: ReadonlyArray<Pattern>, prefix: Pattern): ReadonlyArray<Pattern> =>
  paths
    .filter((path) => path.length > prefix.length && startsWith(path, prefix))
    .map((path) => path.slice(prefix.length))

/** What is left of each path that starts with `key`: nothing, for one that ends there. */
export const tailsOf = (paths: ReadonlyArray<Pattern>, key: Segment): ReadonlyArray<Pattern> =>
  paths.flatMap(([head, ...tail]) => (head !== undefined && meets(head, key) ? [tail] : []))

// The value that a pattern reads has one level of lists for each wildcard: `a.*.b` gives a list of each `b`. So a place
// has two paths, one from the root (`a.2.b.c`) and one inside that value (`2.c`). The rest of this file converts them.

export const countWildcards = (pattern: Pattern): number => pattern.filter((key) => key === WILD).length

/** From a path inside the value that `pattern` reads to a path from the root. It ends at a wildcard that has no index. */
export const expand = <S extends Segment>(pattern: Pattern, inner: ReadonlyArray<S>): ReadonlyArray<Key | S> => {
  const path: Array<Key | S> = []
  let used = 0
  for (const segment of pattern) {
    const key = segment === WILD ? inner[used++] : segment
    if (key === undefined) return path
    path.push(key)
  }
  return path.concat(inner.slice(used))
}

/** As `expand`, but a wildcard that has no index stays. */
export const expandPattern = (pattern: Pattern, inner: Pattern): Pattern =>
  expand(pattern, [...inner, ...pattern.filter((key) => key === WILD).slice(inner.length)])

/** The inverse of `expand`, for a path that overlaps `pattern`. */
export const contract = <S extends Segment>(pattern: Pattern, path: ReadonlyArray<S>): ReadonlyArray<S> =>
  path.filter((_, index) => index >= pattern.length || pattern[index] === WILD)

/** The part of a pattern before its first wildcard. */
export const beforeWildcards = (pattern: Pattern): Path => expand<Key>(pattern, [])
