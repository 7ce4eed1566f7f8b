// Where in its variables an expression reads: for lineage before it runs, and for an error's path afterwards.
import { isArray, isObject } from '../../model/access.js'
import { startsWith, WILD, type Key, type Path, type Pattern } from '../../model/path.js'
import { fieldOf } from './values.js'

/** A key, or an item of a list: the one that a variable holds, the one at the index that it holds, or any. */
export type Stride = Key | { readonly itemIn: number } | { readonly indexIn: number } | typeof WILD

/** The way from one of the expression's own variables to a part of its value. */
export interface Trail {
  readonly slot: number
  readonly strides: ReadonlyArray<Stride>
}

export const extended = (trail: Trail | undefined, stride: Stride): Trail | undefined =>
  trail && { slot: trail.slot, strides: [...trail.strides, stride] }

const keyOf = (stride: Stride, owner: unknown, variables: ReadonlyArray<unknown>): Key | undefined => {
  if (stride === WILD) return undefined
  if (typeof stride !== 'object') return stride
  if ('indexIn' in stride) {
    const index = variables[stride.indexIn]
    return typeof index === 'number' || typeof index === 'string' ? index : undefined
  }
  // The item is looked for, as the list that a macro goes through may have been filtered or sorted.
  const items = owner instanceof Set ? [...owner] : owner
  const index = isArray(items) ? items.indexOf(variables[stride.itemIn]) : -1
  return index < 0 ? undefined : index
}

/** The path that a trail stood for while the variables had these values, as far as it can be told. */
export const pathAlong = ({ slot, strides }: Trail, variables: ReadonlyArray<unknown>): Path => {
  const path: Array<Key> = []
  let value = variables[slot]
  for (const [at, stride] of strides.entries()) {
    const key = keyOf(stride, value, variables)
    if (key === undefined) break
    path.push(key)
    // A getter is not run again unless a later stride needs its value.
    const isNeeded = strides.slice(at + 1).some((later) => typeof later === 'object')
    value = isNeeded && isObject(value) ? fieldOf(value, key) : undefined
  }
  return path
}

/** To read every item of a list is to read the list. */
const patternOf = ({ strides }: Trail): Pattern => {
  const pattern = strides.map((stride) => (typeof stride === 'object' ? WILD : stride))
  return pattern.slice(0, pattern.findLastIndex((key) => key !== WILD) + 1)
}

/** What an expression has been seen to read while it was checked. */
export interface Reading {
  /** The values that it uses as a whole. */
  readonly used: Array<Trail>
  /** The lists that it goes through, and the values that it binds to a name. */
  readonly entered: Array<Trail>
}

const covers = (outer: Pattern, inner: Pattern): boolean =>
  startsWith(inner, outer) && outer.every((key, at) => key === WILD || inner[at] !== WILD)

/** The fewest patterns that cover all that is read of one variable. */
export const patternsRead = ({ used, entered }: Reading, slot: number): ReadonlyArray<Pattern> => {
  const of = (trails: ReadonlyArray<Trail>): ReadonlyArray<Pattern> =>
    trails.filter((trail) => trail.slot === slot).map(patternOf)
  const wholes = of(used)
  // A list counts even if nothing is read of its items, as the result depends on how many they are.
  const all = [...wholes, ...of(entered).filter((list) => !wholes.some((whole) => covers(list, whole)))]
  return all.filter((one, at) => !all.some((other, index) => covers(other, one) && (index < at || !covers(one, other))))
}
