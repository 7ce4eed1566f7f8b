// Discovery on a source that has no codec: the finder sees the keys of each input.
import { isLeft, isRight, type Either } from '#fp-ts/Either'
import { isPlain, isRecord, readMember, readPath, writeKey, type Bag } from '../../model/access.js'
import { applied } from '../../model/check.js'
import { Refusal, refuse, type Problem } from '../../model/error.js'
import { problemsOf } from '../../model/failure.js'
import { once } from '../../model/memo.js'
import { writePath } from '../../model/optics.js'
import { startsWith, type Path } from '../../model/path.js'
import type { Check } from '../../model/plan.js'
import { RECORD } from '../../model/shape/shape.js'
import type { Field, Finder, Found } from './finders.js'
import { refusalOfContainer } from '../../model/container.js'

/** An object's own keys, and for an instance the fields that its accessors and `getX()` methods give. */
const readableKeys = (object: object): ReadonlyArray<string> => {
  if (isPlain(object)) return Object.keys(object)
  const keys = new Set(Object.keys(object))
  for (
    let owner = Object.getPrototypeOf(object);
    owner && Object.getPrototypeOf(owner);
    owner = Object.getPrototypeOf(owner)
  ) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const [, first, rest = ''] = /^(?:get|is|has)([A-Z])(.*)/.exec(key) ?? []
      if (get) keys.add(key)
      else if (first) keys.add(first.toLowerCase() + rest)
    }
  }
  return [...keys]
}

const fieldsIn = (value: unknown, onLook?: () => void): ReadonlyArray<Field> =>
  isRecord(value) && !(value instanceof Date)
    ? readableKeys(value).map((name) => {
        const fields = once(() => (onLook?.(), fieldsIn(readMember(value, name))))
        return {
          name,
          get fields() {
            return fields()
          },
        }
      })
    : []

const prefixed = (path: Path, problems: ReadonlyArray<Problem>, lands: Path): Refusal =>
  new Refusal(...problems.map((problem) => ({ ...problem, path: [...path, ...(problem.path ?? [])], lands })))

type Asking = (object: object) => ReturnType<Finder>

/** Inputs mostly come with the same keys again, and a finder is pure. The last few answers that rest on keys alone are kept. */
const asking = (finder: Finder, target: ReadonlyArray<Field> | undefined): Asking => {
  let known: ReadonlyArray<readonly [keys: ReadonlyArray<string>, ReturnType<Finder>]> = []
  return (object) => {
    const keys = readableKeys(object)
    const same = known.find(([seen]) => seen.length === keys.length && seen.every((key, index) => key === keys[index]))
    if (same) return same[1]
    let looked = false
    const answer = finder({ source: fieldsIn(object, () => (looked = true)), target })
    if (!looked && keys.length <= 1000) known = [[keys, answer], ...known.slice(0, 7)]
    return answer
  }
}

/**
 * A check that gives an input's values under the names that a finder has for them. With no `target`, it goes to any depth.
 * `outermost` is the finder for the input's own keys.
 */
export const finding = (finder: Finder, target: ReadonlyArray<Field> | undefined, outermost: Finder): Check => {
  const askInside = asking(finder, target)
  const askOutermost = asking(outermost, target)

  const rename = (object: Bag, ask: Asking, seen: Map<unknown, unknown>): unknown => {
    const result = ask(object)
    if (isLeft(result)) {
      return new Refusal(...problemsOf(result.left).map(({ path, ...problem }) => ({ ...problem, lands: path })))
    }
    let named: unknown = {}
    const problems: Array<Problem> = []
    for (const { from, to, checkPoints = [], descend } of result.right) {
      let value = readPath(object, from, readMember)
      const opens =
        checkPoints.length === 0
          ? descend === true
          : descend && (isPlain(value) || (Array.isArray(value) && value.some(isPlain)))
      if (opens && !target) value = deeply(value, seen)
      for (const checkPoint of value === undefined || opens ? [] : checkPoints) {
        if (value instanceof Refusal) break
        const checked = (checkPoint as (value: unknown) => Either<unknown, unknown>)(value)
        value = isRight(checked) ? checked.right : new Refusal(...problemsOf(checked.left))
      }
      if (value instanceof Refusal) problems.push(...prefixed(from, value.problems, to).problems)
      else if (to.length !== 1) named = writePath(named, to, value)
      else if (value !== undefined) writeKey(named as Bag, to[0] as string, value)
    }
    return problems.length > 0 ? new Refusal(...problems.slice(0, 1000)) : named
  }

  const deeply = (value: unknown, seen: Map<unknown, unknown>): unknown => {
    if (!Array.isArray(value) && !isPlain(value)) return value
    if (seen.has(value)) return seen.get(value)
    seen.set(value, refuse('refers to an object that contains it', 'cycle'))
    let result: unknown
    if (Array.isArray(value)) {
      const items = Array.from(value, (item) => deeply(item, seen))
      const bad = items.findIndex((item) => item instanceof Refusal)
      result = bad < 0 ? items : prefixed([bad], (items[bad] as Refusal).problems, [])
    } else result = rename(value, askInside, seen)
    seen.set(value, result)
    return result
  }

  const locate = (path: Path, input?: unknown): Path => {
    const result = askOutermost(isRecord(input) ? input : {})
    const routes: ReadonlyArray<Found> = isRight(result) ? result.right : []
    const found = routes.findLast(({ to }) => startsWith(path, to))
    return found ? [...found.from, ...path.slice(found.to.length)] : path
  }

  return applied(
    { name: 'discover', takes: [RECORD], renames: 'by input', locate },
    (object: Bag) => refusalOfContainer(object) ?? rename(object, askOutermost, new Map()),
  )
}
