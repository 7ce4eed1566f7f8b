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

/**
 * Turns a path inside the value that `pattern` reads into a path from the root. That value has one level of lists for
 * each wildcard, so the first indexes of `inner` fill the wildcards.
 */
export const expand = (pattern: Pattern, inner: Path): Path => {
  const path: Array<Key> = []
  let used = 0
  for (const segment of pattern) {
    const key = segment === WILD ? inner[used++] : segment
    if (key === undefined) return path
    path.push(key)
  }
  return path.concat(inner.slice(used))
}

/** The inverse of `expand`, for a path that overlaps `pattern`. */
export const contract = (pattern: Pattern, path: Path): Path =>
  path.filter((_, index) => index >= pattern.length || pattern[index] === WILD)
