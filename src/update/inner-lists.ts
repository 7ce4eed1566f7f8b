// The lists inside a value that a codec reads as a whole. They are paired with the stored ones like any others, so that
// functions and rules see all of each.
import { isArray, isPlain, readKey } from '../model/access.js'
import { FromLists, Given, marked, Merge, Rows, type Change } from './change.js'

/** The lists in a value, apart from those inside other lists. */
export const listsIn = (value: unknown): ReadonlyArray<ReadonlyArray<unknown>> => {
  if (isArray(value)) return [value]
  return isPlain(value) ? Object.values(value).flatMap(listsIn) : []
}

/** A change with its lists as they came. */
export const unpaired = (change: Change): Change =>
  change instanceof Given ? new Given(change.value, { ...change.taking, slots: new Map() }) : change

export const mergeOf = (keys: ReadonlyArray<string>, changeAt: (key: string) => Change): Merge =>
  keys.reduce((merge, key) => merge.add(key, changeAt(key)), new Merge())

/** Whether a change is a list that no codec has read, and that the target merges. */
export const isUnreadMerged = (change: Change): boolean =>
  change instanceof Given && change.taking.slots?.has(change.value) === true

/** A list that could not be paired is whole, unless the target is going to merge it with the old one all the same. */
export const asExcerpt = (read: Change, { value, taking }: Given): Change =>
  taking.slots?.has(value) ? marked('excerpt', read) : read

/** A change by its parts, for a value that needs no reading. */
export const byParts = (change: Change): Change => {
  if (!(change instanceof Given)) return change
  const { value } = change
  if (isArray(value)) return change.rows()?.map(byParts) ?? asExcerpt(change.whole(), change)
  return isPlain(value) ? mergeOf(Object.keys(value), (key) => byParts(change.get(key))) : value
}

/** For a probe: what a codec has made of a value, with each list traced to those of the input that it comes from. */
export const traced = (input: unknown, parsed: unknown): Change => {
  if (isArray(input) && isArray(parsed) && input.length === parsed.length)
    return new Rows(
      input,
      parsed.map((item, index) => traced(input[index], item)),
      undefined,
    )
  if (!isPlain(input) || !isPlain(parsed)) return madeOf(listsIn(input), parsed)
  const renamed = Object.keys(input).flatMap((key) => (Object.hasOwn(parsed, key) ? [] : listsIn(input[key])))
  return mergeOf(Object.keys(parsed), (key) =>
    Object.hasOwn(input, key) ? traced(input[key], parsed[key]) : madeOf(renamed, readKey(parsed, key)),
  )
}

const madeOf = (origins: ReadonlyArray<object>, parsed: unknown): Change =>
  origins.length > 0 && listsIn(parsed).length > 0 ? new FromLists(origins) : parsed
