// Source code for the usual case of a check, which the compiler runs in its place. V8 is several times faster with
// literal keys than with keys in variables. At anything unusual, or wrong, the code hands over to the check's function.
import { isInherited } from '../model/access.js'
import { withGenerated } from '../model/generated.js'
import type { Key } from '../model/path.js'
import { admits, solid, type Shape } from '../model/shape/shape.js'

export interface Writing {
  /** A name for a value. */
  readonly constant: (value: unknown) => string
  /** The statement that hands over. */
  readonly handOver: string
}

/** Gives the body of a function of `value`. */
export type Shortcut = (writing: Writing) => string

/** A copy of the function that has the shortcut, if there is one. */
export const withShortcut = <A, B>(fn: (value: A) => B, shortcut: Shortcut | undefined): ((value: A) => B) =>
  shortcut
    ? withGenerated(
        (value: A) => fn(value),
        (constant) => shortcut({ constant, handOver: `return ${constant(fn)}(value);` }),
      )
    : fn

export const quote = (key: Key): string => JSON.stringify(key)

/** Whether an expression is no text and no number, or `NaN`. Other keys are left to the check's function. */
export const isUnusualKey = (key: string): string =>
  `(typeof ${key}!=='string'&&(typeof ${key}!=='number'||${key}!==${key}))`

/** The keys of the items of a list, if these are plain objects that always have just those. */
export const keysOfItems = (list: Shape | undefined): ReadonlyArray<string> | undefined => {
  const found = list && solid(list)
  const item = found?.kind === 'list' && !found.set ? found.item : undefined
  if (item?.kind !== 'struct' || item.members) return undefined
  const isFixed = item.fields.every(
    ({ key, shape, optional }) => !optional && !isInherited(key) && !admits(shape, undefined),
  )
  return isFixed ? item.fields.map(({ key }) => key) : undefined
}

/** The fields of an object literal that copies these keys of `item`. */
export const copiedFields = (keys: ReadonlyArray<string>): string =>
  keys.map((key) => `${quote(key)}:item[${quote(key)}],`).join('')
