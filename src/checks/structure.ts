// Check points for lists, and for text that holds a structure.
import { isLeft, type Either } from '#fp-ts/Either'
import type { Accepted, CheckPoint } from '../types/check-point.js'
import type { Failure } from '../types/error.js'
import type { List, Nullish } from '../types/tools.js'
import type { Bag } from '../model/access.js'
import { applied, builtIn, chained, checkOf, described } from '../model/check.js'
import { define, emptyPlan } from '../model/definition.js'
import { failed, errorOf, LONGEST, mismatch, misused, Refusal, settled, thrown, TOO_LONG } from '../model/error.js'
import { problemsOf } from '../model/failure.js'
import { checkFunction } from '../model/options.js'
import { WILD, type Path } from '../model/path.js'
import type { Check, Route } from '../model/plan.js'
import { pathPoint, WHOLE } from '../model/point.js'
import { childOf } from '../model/shape/path.js'
import { ABSENT, holds, list, present, STRING, struct, union, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { isAll, NO_WAY_BACK, undoing } from './inverse.js'
import { readJson, writeJson } from './json.js'
import { ARRAY, fromArguments, refuseArguments, typed, type Taking } from './support.js'

type Item<L> = unknown extends L ? unknown : L extends List<infer A> ? A : never

const itemOf = (shape: Shape): Shape => childOf(shape, WILD) ?? UNKNOWN

/** A `locate` that needs the input to tell where an item was. Without it, the list as a whole is the place. */
const tracing =
  (origin: (items: List, index: number) => Path | undefined) =>
  ([index, ...rest]: Path, input?: unknown): Path => {
    try {
      const found = typeof index === 'number' && Array.isArray(input) ? origin(input, index) : undefined
      return found ? [...found, ...rest] : []
    } catch {
      return []
    }
  }

/**
 * Keeps the items of an array that pass the type guard, and narrows their type.
 * @example C.filter(t.string.is)(['tea', 7]) // => E.right(['tea'])
 */
export function filter<A, B extends A>(predicate: (item: A) => item is B): CheckPoint<ReadonlyArray<A>, Array<B>>
/**
 * Keeps the items of an array that pass the predicate.
 * @example C.filter((qty: number) => qty > 0)([2, 0]) // => E.right([2])
 */
export function filter<A>(predicate: (item: A) => boolean): CheckPoint<ReadonlyArray<A>, Array<A>>
export function filter(predicate: (item: unknown) => boolean): CheckPoint<List, List> {
  return fromArguments('filter', () => {
    checkFunction(predicate)
    const keeps = (item: unknown): boolean => settled(predicate(item))
    const locate = tracing((items, index) => {
      let kept = 0
      const found = items.findIndex((item) => keeps(item) && kept++ === index)
      return found < 0 ? undefined : [found]
    })
    return builtIn(
      {
        name: 'filter',
        user: true,
        takes: [ARRAY],
        gives: (input) => list(itemOf(input)),
        locate,
        moves: { from: [WILD], to: [WILD] },
      },
      (items: List) => (items.length > LONGEST ? TOO_LONG : Array.from(items).filter(keeps)),
    )
  })
}

/**
 * Gives the item at an index, counted from the end if it is negative, or an absent value.
 * @example C.at(-1)(['tea', 'jam']) // => E.right('jam')
 */
export const at = (index: number): (<L>(items: Taking<L, List>) => Either<Failure, Item<L> | undefined>) =>
  fromArguments('at', () => {
    if (!Number.isSafeInteger(index)) refuseArguments('the index must be a whole number')
    const locate = (path: Path, input?: unknown): Path => {
      if (index >= 0) return [index, ...path]
      return tracing((items) => (items.length < -index ? undefined : [items.length + index]))([0, ...path], input)
    }
    return typed(
      {
        name: 'at',
        takes: [ARRAY],
        gives: (input) => union([itemOf(input), ABSENT]),
        locate,
        moves: { from: [index < 0 ? WILD : index], to: [] },
      },
      (items: List) => items.at(index),
    )
  })

const joinLists = (lists: List, place: (index: number) => Path): List | Refusal => {
  if (lists.length > LONGEST) return TOO_LONG
  const items: Array<unknown> = []
  for (let index = 0; index < lists.length; index++) {
    const inner = lists[index] ?? []
    if (!Array.isArray(inner)) return new Refusal({ ...mismatch('array', inner), path: place(index), lands: [] })
    if (items.length + inner.length > LONGEST) return TOO_LONG
    for (const item of inner) items.push(item)
  }
  return items
}

/**
 * Makes one array of an array of arrays. An absent or `null` one adds nothing.
 * @example C.flatten([[1, 2], null, [3]]) // => E.right([1, 2, 3])
 */
export const flatten: <L>(lists: Taking<L, List<List | Nullish>>) => Either<Failure, Array<Item<Item<L>>>> =
  /* @__PURE__ */ typed(
    {
      name: 'flatten',
      takes: [ARRAY],
      gives: (input) => list(itemOf(present(itemOf(input)))),
      moves: { from: [WILD, WILD], to: [WILD] },
      locate: /* @__PURE__ */ tracing((lists, index) => {
        let rest = index
        for (const [outer, inner] of lists.entries()) {
          const length = Array.isArray(inner) ? inner.length : 0
          if (rest < length) return [outer, rest]
          rest -= length
        }
        return undefined
      }),
    },
    (lists: List) => joinLists(lists, (index) => [index]),
  )

/** A mapping with one route for each check, so that engines run them as they run any other. */
const sideBySide = (checks: ReadonlyArray<Check>): Check => {
  const target = struct(checks.map((_, index) => ({ key: String(index), shape: UNKNOWN, optional: true })))
  const routes = checks.map((check, index): Route => {
    const to = pathPoint([String(index)])
    return { from: WHOLE, source: WHOLE, checks: [check], conditions: [], to, origin: 'explicit', role: 'route' }
  })
  const definition = define(() => ({ ...emptyPlan(UNKNOWN, target), routes }))
  return { kind: 'mapping', name: 'concat', definition, mode: 'typed' }
}

/**
 * Runs each check point on the same value, and makes one array of the arrays that they give.
 * @example C.concat(C.split(','), C.split(';'))('a,b') // => E.right(['a', 'b', 'a,b'])
 */
export const concat = <A, B, Needs = unknown>(
  ...checkPoints: ReadonlyArray<Accepted<A, ReadonlyArray<B> | null | undefined, unknown, Needs>>
): CheckPoint<A, Array<B>, unknown, Needs> =>
  fromArguments('concat', () => {
    for (const checkPoint of checkPoints) checkFunction(checkPoint)
    const joined = (lists: List): List | Refusal => joinLists(lists, () => [])
    const alone = (value: A): Either<Failure, Array<B>> => {
      try {
        const results = checkPoints.map((checkPoint) => settled(checkPoint(value)))
        const problems = results.flatMap((result) => (isLeft(result) ? problemsOf(result.left) : []))
        if (problems.length > 0) return failed(problems.map(errorOf))
        return flatten(results.map((result) => (isLeft(result) ? [] : result.right)))
      } catch (cause) {
        return failed([errorOf(thrown('concat', cause))])
      }
    }
    return described(alone, () => ({
      ...chained([
        sideBySide(checkPoints.map(checkOf)),
        applied({ name: '', gives: ARRAY }, (lists: Bag) => joined(Object.values(lists))),
      ]),
      name: 'concat',
      indivisible: true,
    }))
  })

/**
 * Parses JSON text. Follow it with `C.decode` to give the result a type.
 * @example C.json('{ "id": 7 }') // => E.right({ id: 7 })
 */
export const json: CheckPoint<string, unknown> = /* @__PURE__ */ builtIn(
  {
    name: 'json',
    takes: [STRING],
    inPlace: true,
    inverse: () => undoing(json, { gives: STRING, inPlace: true }, writeJson),
    schema: () => ({ contentMediaType: 'application/json' }),
  },
  readJson,
)

const checkSeparator = (separator: unknown): void => {
  if (typeof separator !== 'string') misused('text as the separator', separator)
}

const splitAt = (separator: string, text: string): Array<string> => (text === '' ? [] : text.split(separator))

const joinWith = (separator: string, items: List): string | Refusal => {
  const index = items.findIndex((item) => typeof item !== 'string')
  if (index < 0) return items.join(separator)
  return new Refusal({ ...mismatch('string', items[index]), path: [index], lands: [] })
}

/**
 * Splits text at each separator. Empty text gives an empty array.
 * @example C.split(',')('tea,jam') // => E.right(['tea', 'jam'])
 */
export const split = (separator: string): CheckPoint<string, Array<string>> =>
  fromArguments('split', () => {
    checkSeparator(separator)
    if (separator === '') refuseArguments('the separator must not be empty')
    const back = (items: List): string | Refusal => {
      const text = joinWith(separator, items)
      if (typeof text !== 'string') return text
      const again = splitAt(separator, text)
      return again.length === items.length && again.every((item, index) => item === items[index]) ? text : NO_WAY_BACK
    }
    const checkPoint: CheckPoint<string, Array<string>> = builtIn(
      {
        name: 'split',
        params: { separator },
        takes: [STRING],
        gives: list(STRING),
        inPlace: true,
        lossless: (input) => isAll(input, 'string'),
        inverse: () => undoing(checkPoint, { takes: [ARRAY], gives: STRING }, back),
      },
      (text: string) => splitAt(separator, text),
    )
    return checkPoint
  })

/**
 * Joins an array of texts, with the separator between them.
 * @example C.join(', ')(['tea', 'jam']) // => E.right('tea, jam')
 */
export const join = (separator: string): CheckPoint<ReadonlyArray<string>, string> =>
  fromArguments('join', () => {
    checkSeparator(separator)
    const inverse = (input: Shape): Check | undefined => {
      const back = (text: string): List => {
        const items = splitAt(separator, text)
        // An item may have held the separator, or been the only one and empty.
        return holds(input, items) || !holds(input, [text]) ? items : [text]
      }
      if (separator === '') return undefined
      return undoing(checkPoint, { takes: [STRING], gives: list(STRING), inPlace: true }, back)
    }
    const checkPoint: CheckPoint<List, string> = builtIn(
      { name: 'join', params: { separator }, takes: [ARRAY], gives: STRING, inverse },
      (items: List) => joinWith(separator, items),
    )
    return checkPoint
  })
