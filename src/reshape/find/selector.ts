// A selector is a path with steps that pick an element of a list by some of its fields.
import { isArray, isObject, isPlain, readMember, readPath, type Bag } from '../../model/access.js'
import { writePath } from '../../model/optics.js'
import { showPath, WILD, type Key, type Path, type Pattern } from '../../model/path.js'
import { itemsIn } from '../traits.js'

/** The fields that an element must have, and their values. */
export type Match = ReadonlyArray<readonly [key: string, value: unknown]>

export type Selector = ReadonlyArray<Key | Match>

export const isMatch = (step: Key | Match | undefined): step is Match => typeof step === 'object'

/** The same text for equal selectors, as in `telecom[system="phone"].value`. */
export const showSelector = (selector: Selector): string =>
  selector
    .map((step, index) => {
      if (!isMatch(step)) return showPath(index === 0 ? [step] : ['_', step]).slice(Math.min(index, 1))
      const fields = step.map(
        ([key, value]) => `${key}=${typeof value === 'string' ? JSON.stringify(value) : String(value)}`,
      )
      return `[${fields.sort().join(',')}]`
    })
    .join('')

/** The places that a selector may stand for. */
export const patternOfSelector = (selector: Selector): Pattern => selector.map((step) => (isMatch(step) ? WILD : step))

export const matches = (item: unknown, match: Match): boolean => {
  if (!isObject(item)) return false
  for (const field of match) if (readMember(item, field[0]) !== field[1]) return false
  return true
}

export const positionOf = (list: unknown, match: Match): number => {
  if (!isArray(list)) return -1
  for (let index = 0; index < list.length; index++) if (matches(list[index], match)) return index
  return -1
}

export const select = (whole: unknown, selector: Selector): unknown => {
  let value = whole
  for (const step of selector) {
    if (!isObject(value)) return undefined
    if (!isMatch(step)) value = readMember(value, step)
    else {
      const position = positionOf(value, step)
      value = position < 0 ? undefined : value[position]
    }
  }
  return value
}

/** The path that a selector stands for in one value. It ends at a list in which nothing matches. */
export const pathIn = (whole: unknown, [step, ...rest]: Selector): Path => {
  if (step === undefined) return []
  const key = isMatch(step) ? positionOf(whole, step) : step
  return key === -1 ? [] : [key, ...pathIn(readPath(whole, [key], readMember), rest)]
}

const isEmpty = (value: unknown): boolean =>
  value === undefined || ((isPlain(value) || isArray(value)) && Object.values(value).every(isEmpty))

/** Whether an element holds nothing but what it is found by. */
export const isStub = (element: unknown, match: Match): boolean =>
  !isObject(element) ||
  Object.keys(element).every((key) => match.some(([name]) => name === key) || isEmpty(element[key]))

/** An element that the match finds, whatever was written to it. */
const marked = (element: unknown, match: Match): unknown => {
  if (matches(element, match) || !isPlain(element)) return element
  const fields: Bag = Object.fromEntries(match)
  return { ...fields, ...element, ...fields }
}

const withValue = (list: unknown, match: Match, inner: Selector, value: unknown): unknown => {
  const items = itemsIn(list)
  const position = positionOf(items, match)
  const element = marked(written(position < 0 ? Object.fromEntries(match) : items[position], inner, value), match)
  if (position < 0) return [...items, element]
  return element === items[position] ? list : items.map((item, index) => (index === position ? element : item))
}

/** Every match loses the value, or the next one would be read in place of absence. */
const withoutValue = (list: unknown, match: Match, inner: Selector): unknown => {
  if (select(list, [match, ...inner]) === undefined) return list
  return itemsIn(list).flatMap((item) => {
    const element = matches(item, match) ? written(item, inner, undefined) : item
    return element !== item && isStub(element, match) ? [] : [element]
  })
}

/** A copy of `whole` in which the selector reads `value`. It shares what did not change. */
export const written = (whole: unknown, selector: Selector, value: unknown): unknown => {
  const at = selector.findIndex(isMatch)
  if (at < 0) return writePath(whole, selector as Path, value)
  const path = selector.slice(0, at) as Path
  const match = selector[at] as Match
  const inner = selector.slice(at + 1)
  const list = readPath(whole, path, readMember)
  const next = value === undefined ? withoutValue(list, match, inner) : withValue(list, match, inner, value)
  return next === list ? whole : writePath(whole, path, next)
}

export interface Branch<Leaf> {
  readonly step: Key | Match
  readonly leaves: ReadonlyArray<Leaf>
}

/** Things that have a selector, grouped by its first step, each with the rest of it. */
export const branchesOf = <Leaf extends { readonly selector: Selector }>(
  leaves: ReadonlyArray<Leaf>,
): ReadonlyArray<Branch<Leaf>> => {
  const branches = new Map<string, Branch<Leaf>>()
  for (const leaf of leaves) {
    const [step, ...selector] = leaf.selector
    if (step === undefined) continue
    const name = showSelector([step])
    branches.set(name, { step, leaves: [...(branches.get(name)?.leaves ?? []), { ...leaf, selector }] })
  }
  return [...branches.values()]
}
