// Check points that make a list, number its items, or add them up.
import { isArray, isInherited, isPlain, writeKey, type Bag } from '../model/access.js'
import { builtIn } from '../model/check.js'
import { LONGEST, mismatch, misused, refuse, TOO_LONG, type Problem, type Refusal } from '../model/error.js'
import { checkCount, checkOptions } from '../model/options.js'
import { WILD } from '../model/path.js'
import { fieldsOf, isList } from '../model/shape/path.js'
import {
  admits,
  isUnknown,
  list,
  membersOf,
  outline,
  present,
  RECORD,
  struct,
  union,
  type Field,
  type Shape,
} from '../model/shape/shape.js'
import { itemOf } from '../plan/infer.js'
import { ARRAY, FINITE, fromArguments, INT } from '../checks/support.js'
import { edited, inParts, mapItems, ofItems, setting, type Edit } from '../two-way/put-back/edit.js'
import type { List } from '../types/tools.js'
import { omitKey, withoutField } from './edits.js'
import { unless } from './keys.js'
import { copiedFields, keysOfItems, quote, withShortcut, type Shortcut } from './shortcut.js'
import { itemsIn, locating, onList, provenBy, type Reshaper, type Reshaping } from './traits.js'

const mayBeList = (shape: Shape): boolean => membersOf(shape).some((member) => isList(member) || isUnknown(member))

/** A list as a value of a shape that holds no list. */
const asOneOrNone = (items: List, input: Shape): unknown => {
  if (items.length > 0) return items[0]
  return admits(input, undefined) ? undefined : null
}

/** A value that was no list stays none for as long as it is alone. */
const oneOrManyEdit = (old: unknown, edit: Edit, input: Shape): Edit | undefined => {
  if (isArray(old)) return edit
  const parts = inParts(edit)
  if (parts.kind !== 'list') return undefined
  const [first, second] = parts.items
  if (first?.origin === 0 && !second) return first.edit
  if (mayBeList(input) && old != null) return { ...parts, was: old }
  const items = edited(edit) as List
  return setting(old, mayBeList(input) ? items : asOneOrNone(items, input), edit.at)
}

const TO_LIST: Reshaping = {
  name: 'toList',
  passesLists: true,
  gives: (input) => list(union(membersOf(present(input)).map((one) => (isList(one) ? itemOf(one) : one)))),
  locate: /* @__PURE__ */ locating((path, value) => (isArray(value) ? path : path.slice(1))),
  across: (path, isBack) => {
    if (path.length === 0) return [[]]
    return [path, isBack ? path.slice(1) : [WILD, ...path]]
  },
  inverse: (input) =>
    provenBy(toList, { takes: [ARRAY] }, (items: List) => (mayBeList(input) ? items : asOneOrNone(items, input))),
  putBack: oneOrManyEdit,
}

export const toList: Reshaper = /* @__PURE__ */ builtIn(TO_LIST, (value: unknown) => {
  if (isArray(value)) return value
  return value == null ? [] : [value]
})

/** The shape of objects with one more field. */
export const withField = (item: Shape, added: Field): Shape =>
  union(
    membersOf(item).map((member) =>
      fieldsOf(member).length > 0 && outline(member).kind === 'struct'
        ? struct([...fieldsOf(member).filter(({ key }) => key !== added.key), added])
        : RECORD,
    ),
  )

/** V8 is slow to add a key to a copy that was made by spreading, but only that keeps a key `__proto__`. */
export const copyOf = (item: Bag): Bag => (Object.hasOwn(item, '__proto__') ? { ...item } : Object.assign({}, item))

export const notAnObject = (item: unknown, ...path: ReadonlyArray<number>): Problem => ({
  ...mismatch('a plain object', item),
  path,
  lands: path.slice(-1),
})

export const checkFieldName = (name: unknown): string =>
  typeof name === 'string' ? name : misused('text as the name of the field', name)

const numberingShortcut = (
  keys: ReadonlyArray<string> | undefined,
  field: string,
  start: number,
): Shortcut | undefined =>
  keys && !isInherited(field)
    ? () => `return value.map((item,at)=>({${copiedFields(keys)}${quote(field)}:${start}+at}))`
    : undefined

export const withIndex = (field: unknown, options?: unknown): Reshaper =>
  fromArguments('withIndex', () => {
    const key = checkFieldName(field)
    const start = checkCount(checkOptions(options, ['start'])['start'], 'start', 0) ?? 0
    if (!Number.isSafeInteger(start)) misused('a whole number as start', start)
    const number = (items: List): List | Refusal => {
      if (items.length > LONGEST) return TOO_LONG
      const problems: Array<Problem> = []
      const numbered = Array.from(items, (item, index) => {
        if (!isPlain(item)) return problems.push(notAnObject(item, index))
        const copy = copyOf(item)
        writeKey(copy, key, start + index)
        return copy
      })
      return unless(problems, numbered)
    }
    const putBack = (old: List, edit: Edit): Edit | undefined => {
      const parts = inParts(edit)
      if (parts.kind !== 'list') return undefined
      return ofItems(
        old,
        edit.at,
        mapItems(parts.items, (own, origin) => withoutField(own, key, old[origin])),
      )
    }
    const checkPoint: Reshaper = onList(
      {
        name: 'withIndex',
        arranges: { indexField: key },
        fnFor: (input) => withShortcut(number, numberingShortcut(keysOfItems(input), key, start)),
        gives: (input) => list(withField(itemOf(input), { key, shape: INT, optional: false })),
        locate: (path) => (path[1] === key ? path.slice(0, 1) : path),
        across: (path, isBack) => {
          if (path[1] !== key) return [path]
          return isBack ? [[]] : []
        },
        inverse: (input) =>
          fieldsOf(itemOf(input)).some((own) => own.key === key)
            ? undefined
            : provenBy(checkPoint, { takes: [ARRAY], inPlace: true }, (items: List) =>
                items.map((item) => omitKey(item, key)),
              ),
        putBack: (old, edit) => putBack(itemsIn(old), edit),
      },
      number,
    )
    return checkPoint
  })

const TOO_BIG = /* @__PURE__ */ refuse('adds up to more than a number can hold exactly', 'too_large')

export const sum: Reshaper = /* @__PURE__ */ onList({ name: 'sum', gives: FINITE }, (items) => {
  const problems: Array<Problem> = []
  let total = 0
  for (let index = 0; index < items.length; index++) {
    const item = items[index]
    if (!Number.isFinite(item)) {
      problems.push({ ...mismatch('finite number', item), path: [index], lands: [] })
      continue
    }
    total += item as number
    // Past this, whole numbers are rounded.
    if (Math.abs(total) > Number.MAX_SAFE_INTEGER) return TOO_BIG
  }
  return unless(problems, total)
})
