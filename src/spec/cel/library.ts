// The functions of the language: those on numbers and lists, and the conversions; with those on text and times.
import { toBoolean, toInt, toNumber, toText } from '../../checks/convert.js'
import { isArray } from '../../model/access.js'
import type { CheckPoint } from '../../types/check-point.js'
import { distinctOf, sortedBy } from './compare.js'
import { calculate, INEXACT, numberOf, wholeOf } from './operators.js'
import { on, type Overload, type Table } from './overload.js'
import { charactersOf, TEXTS } from './texts.js'
import { TIMES } from './times.js'
import { deeper, itemsOf, keysOfMap, kindOfValue, stop, type Frame, type List } from './values.js'

const converted = <A, B>(checkPoint: CheckPoint<A, B>, value: A, what: string): B => {
  const result = checkPoint(value)
  return result._tag === 'Right' ? result.right : stop(`meets a value that it cannot read as ${what}`)
}

const truncated = (value: number | bigint): number => {
  const whole = Math.trunc(numberOf(value)) + 0
  return Number.isSafeInteger(whole)
    ? whole
    : stop(Number.isFinite(whole) ? INEXACT : 'meets a number that is not finite')
}

const numberIn = (item: unknown): number =>
  typeof item === 'number' || typeof item === 'bigint' ? numberOf(item) : stop('needs a list of numbers only')

const add = (a: number, b: number): number => a + b

const sum = (items: ReadonlyArray<unknown>): number => {
  let total = 0
  for (let at = 0; at < items.length; at++) {
    const item = numberIn(items[at])
    total = Math.abs(total + item) <= Number.MAX_SAFE_INTEGER ? total + item : calculate(item, total, add)
  }
  return total
}

const EXTREMES = new Map([
  ['math.greatest', Math.max],
  ['math.least', Math.min],
])

/** Of `count` numbers, or of a list of them. */
const extreme = (pick: (a: number, b: number) => number, count: number): ReadonlyArray<Overload> => {
  const among = (items: ReadonlyArray<unknown>): number =>
    items.length > 0 ? Array.from(items, numberIn).reduce((a, b) => pick(a, b)) : stop('needs a list that is not empty')
  return [
    on(new Array<'number'>(Math.max(count, 1)).fill('number'), 'number', among),
    on(['array'], 'number', ([list], frame) => among(itemsOf(frame, list))),
  ]
}

const rounding = (work: (value: number) => number): ReadonlyArray<Overload> => [
  on(['number'], 'number', ([value]) => work(numberOf(value)) + 0, {
    inline: ([value], _, use) => `${use(work)}(${value})+0`,
  }),
]

const flattened = (frame: Frame, list: List, levels: number): ReadonlyArray<unknown> => {
  if (levels < 0) stop('gives flatten() a negative depth')
  const result: Array<unknown> = []
  const gather = (items: List, depth: number): void => {
    for (const item of itemsOf(frame, items)) {
      if (depth < levels && kindOfValue(item) === 'array') gather(item as List, deeper(depth))
      else result.push(item)
    }
  }
  gather(list, 0)
  return result
}

const slice = (items: ReadonlyArray<unknown>, start: number, end: number): ReadonlyArray<unknown> =>
  start >= 0 && start <= end && end <= items.length
    ? items.slice(start, end)
    : stop('asks for a slice that is out of range')

const PICKS_ITEMS = { picksItems: true }

const rearranging = (work: (frame: Frame, items: ReadonlyArray<unknown>) => List): ReadonlyArray<Overload> => [
  on(['array'], 'array', ([list], frame) => work(frame, itemsOf(frame, list)), PICKS_ITEMS),
]

const SIZE = [
  on(['string'], 'number', ([text]) => charactersOf(text).length),
  on(['array'], 'number', ([list]) => (isArray(list) ? list.length : list.size)),
  on(['object'], 'number', ([object], frame) => keysOfMap(frame, object).length),
]

export const LIBRARY: Table = {
  ...TEXTS,
  ...TIMES,
  size: SIZE,
  dyn: [on(['any'], 'any', ([value]) => value)],
  bool: (['string', 'boolean'] as const).map((kind) =>
    on([kind], 'boolean', ([value]) => converted(toBoolean, value, 'a boolean')),
  ),
  int: [
    on(['number'], 'number', ([value]) => truncated(value)),
    on(['string'], 'number', ([text]) => converted(toInt, text, 'a whole number')),
    on(['Date'], 'number', ([date]) => Math.floor(date.getTime() / 1000)),
  ],
  double: [
    on(['number'], 'number', ([value]) => numberOf(value)),
    on(['string'], 'number', ([text]) => converted(toNumber, text, 'a number')),
  ],
  string: [
    on(['string'], 'string', ([text]) => text),
    on(['number'], 'string', ([value]) => converted(toText, value, 'text'), {
      inline: ([value], call) => `Number.isFinite(${value})?String(${value}):${call}`,
    }),
    ...(['boolean', 'Date'] as const).map((kind) =>
      on([kind], 'string', ([value]) => converted(toText, value, 'text')),
    ),
    on(['duration'], 'string', ([span]) => `${(span.milliseconds / 1000).toFixed(9).replace(/\.?0+$/, '')}s`),
  ],
  'math.abs': rounding(Math.abs),
  'math.ceil': rounding(Math.ceil),
  'math.floor': rounding(Math.floor),
  'math.round': rounding((value) => Math.sign(value) * Math.round(Math.abs(value))),
  'math.greatest': extreme(Math.max, 2),
  'math.least': extreme(Math.min, 2),
  '.size': SIZE,
  '.hasValue': [on(['any'], 'boolean', ([value]) => value != null)],
  '.sum': [on(['array'], 'number', ([list], frame) => sum(itemsOf(frame, list)))],
  '.sort': rearranging((frame, items) => sortedBy(frame, items, items)),
  '.distinct': rearranging(distinctOf),
  '.reverse': rearranging((_, items) => [...items].reverse()),
  '.slice': [
    on(
      ['array', 'number', 'number'],
      'array',
      ([list, start, end], frame) => slice(itemsOf(frame, list), wholeOf(start), wholeOf(end)),
      PICKS_ITEMS,
    ),
  ],
  '.flatten': [
    on(['array'], 'array', ([list], frame) => flattened(frame, list, 1)),
    on(['array', 'number'], 'array', ([list, levels], frame) => flattened(frame, list, wholeOf(levels))),
  ],
}

/** The overloads of a function that is called with `count` arguments. Two functions take any number of them. */
export const overloadsOf = (name: string, count: number): ReadonlyArray<Overload> | undefined => {
  const pick = EXTREMES.get(name)
  if (pick) return extreme(pick, count)
  return Object.hasOwn(LIBRARY, name) ? LIBRARY[name] : undefined
}
