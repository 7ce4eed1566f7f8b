// Following a change through a hook that changes its value. Most hooks copy it, by a spread, and set a few fields. A
// field that is only copied need not be known, as long as nothing else in the result depends on it.
import { isObject, isPlain, readKey, type Bag } from '../../model/access.js'
import { once } from '../../model/memo.js'
import type { Check } from '../../model/plan.js'
import { fieldsOf } from '../../model/shape/path.js'
import { holds, type Shape } from '../../model/shape/shape.js'
import { FAIL, quietly, type Op, type Place, type Run } from '../../engine/run.js'
import { changeOfPart, isEmpty, isPartial, Merge, objectOf, type Change } from '../change.js'
import { cluesIn, type Clues } from '../hooks/code.js'
import { namedValuesOf } from '../hooks/trial.js'
import { partOf, type Known } from '../known/known.js'
import { isSame, objectsIn } from '../objects.js'
import type { Tools } from '../tools.js'
import { standIn, USED_STAND_IN } from '../stand-in.js'
import type { Seen } from '../view.js'
import { copied, doubtOf, lacking, refuseFor } from '../watch.js'
import { amended } from '../write.js'
import { agrees, followingOp, type FollowSeen, type OnLack } from './functions.js'

/** What a hook gives for some fields, if it reads none of the unknown ones by name. They are stand-ins or guesses. */
const resultFor = (op: Op, fields: Bag, unknown: Bag, place: Place | undefined, run: Run): Bag | undefined => {
  let hasAsked = false
  // A spread asks for the descriptor of each key, and then for its value.
  let copying: string | symbol | undefined
  const input = new Proxy(
    objectOf(Object.keys({ ...fields, ...unknown }), (key) =>
      readKey(Object.hasOwn(unknown, key) ? unknown : fields, key),
    ),
    {
      getOwnPropertyDescriptor: (object, key) => Reflect.getOwnPropertyDescriptor(object, (copying = key)),
      has: (object, key) => ((hasAsked ||= Object.hasOwn(unknown, key)), key in object),
      get: (object, key) => {
        hasAsked ||= Object.hasOwn(unknown, key) && key !== copying
        copying = undefined
        return Reflect.get(object, key)
      },
    },
  )
  const result = quietly(op, input, place, run)
  return !hasAsked && isPlain(result) ? { ...result } : undefined
}

interface Split {
  readonly known: Bag
  /** A stand-in for each of the other fields. */
  readonly unknown: Bag
  readonly isTidied: boolean
}

/** Whether a field that may have been tidied is taken as it is, or counts as unknown. */
type Trust = 'tidied' | 'exact'

const split = ({ shape, change, was }: Seen, trust: Trust, tools: Tools, place: Place | undefined, run: Run): Split => {
  const parts = fieldsOf(shape).map(({ key, shape: own }) => {
    const seen = { shape: own, change: changeOfPart(change, key, undefined), was: partOf(was, key) }
    return [key, copied(seen, tools, place, run)] as const
  })
  const known = parts.filter(([, outcome]) => outcome.result !== FAIL && (trust === 'tidied' || !doubtOf(outcome)))
  return {
    known: Object.fromEntries(known.map(([key, { result }]) => [key, result])),
    unknown: Object.fromEntries(parts.filter((part) => !known.includes(part)).map(([key]) => [key, standIn()])),
    isTidied: known.some(([, outcome]) => doubtOf(outcome) !== undefined),
  }
}

/** Whether a hook may use an unknown field in a way that no try shows. With `stale: 'refuse'`, any hook may. */
const mayUse = (unknown: Bag, { keys, handsOnCopy }: Clues, { policy }: Tools): boolean =>
  Object.keys(unknown).some((key) => policy.stale === 'refuse' || handsOnCopy || keys.has(key))

/** Whether the hook, given the old value as far as it is known, still gives what it gave then. */
const isUnmoved = (
  op: Op,
  clues: Clues,
  seen: Seen,
  old: Known,
  tools: Tools,
  place: Place | undefined,
  run: Run,
): boolean => {
  const { known, unknown } = split({ ...seen, change: undefined }, 'tidied', tools, place, run)
  const result = mayUse(unknown, clues, tools) ? undefined : resultFor(op, known, unknown, place, run)
  const isRight = ([key, value]: [string, unknown]): boolean =>
    value === readKey(unknown, key) || agrees(partOf(old, key), value)
  return result !== undefined && Object.entries(result).every(isRight)
}

/** Values to try the unknown fields with: none at all, then those that their codecs name, then those in the hook's code. */
const guessesFor = (shape: Shape, unknown: Bag, { literals }: Clues): ReadonlyArray<Bag> => {
  const fields = fieldsOf(shape)
    .filter(({ key }) => Object.hasOwn(unknown, key))
    .map(({ key, shape: own }) => ({
      key,
      values: [undefined, ...namedValuesOf(own), ...literals.filter((value) => holds(own, value))],
    }))
  const rounds = Math.max(1, ...fields.map(({ values }) => values.length))
  return Array.from({ length: rounds }, (_, round) =>
    Object.fromEntries(fields.map(({ key, values }) => [key, values[Math.min(round, values.length - 1)]])),
  )
}

/** The change of a hook's result, if that is the same whatever the unknown fields are tried with; else `FAIL`. */
const aroundUnknown = (
  op: Op,
  clues: Clues,
  seen: Seen,
  old: Known,
  tools: Tools,
  place: Place | undefined,
  run: Run,
): Change => {
  const trusting = split(seen, 'tidied', tools, place, run)
  const isTrusted = !trusting.isTidied || isUnmoved(op, clues, seen, old, tools, place, run)
  const { known, unknown } = isTrusted ? trusting : split(seen, 'exact', tools, place, run)
  if (mayUse(unknown, clues, tools)) return FAIL
  const result = resultFor(op, known, unknown, place, run)
  if (!result) return FAIL
  const others = guessesFor(seen.shape, unknown, clues).map(
    (guess) => [guess, resultFor(op, known, guess, place, run)] as const,
  )
  // A clock may have moved on between the tries. If so, the first try now gives another result too.
  const again = resultFor(op, known, unknown, place, run) ?? result
  const isSteady = (key: string, isCopied: boolean): boolean =>
    others.every(([guess, other]) => {
      if (!other) return false
      if (isCopied) return Object.is(readKey(other, key), readKey(guess, key))
      return isSame(readKey(result, key), readKey(other, key)) || !isSame(readKey(result, key), readKey(again, key))
    })
  const merge = new Merge()
  for (const { key, shape } of fieldsOf(seen.shape)) {
    const said = changeOfPart(seen.change, key, undefined)
    const value = readKey(result, key)
    const isUnknown = Object.hasOwn(unknown, key)
    const isCopied = isUnknown && value === readKey(unknown, key)
    if (!isSteady(key, isCopied)) return FAIL
    if (isCopied) merge.add(key, said)
    else
      merge.add(
        key,
        amended(shape, isUnknown ? undefined : said, isUnknown ? USED_STAND_IN : readKey(known, key), value),
      )
  }
  return merge
}

const isOneObject = (shape: Shape): boolean => {
  const { any } = objectsIn(shape)
  return any.kind === 'struct' && !any.class
}

/** A hook gives a whole value. As a change, that says no more than the patch did, and what the hook did to it. */
export const followingHook = (check: Check, op: Op, tools: Tools): FollowSeen => {
  const clues = once(() => cluesIn(check))
  return (seen, old, place, run) => {
    const onLack: OnLack = (path) => {
      if (tools.task !== 'patch' || isEmpty(seen.change)) return seen.change
      try {
        const change = isOneObject(seen.shape) ? aroundUnknown(op, clues(), seen, old, tools, place, run) : FAIL
        if (change !== FAIL) return change
      } catch (cause) {
        if (cause !== USED_STAND_IN) throw cause
      }
      return refuseFor(lacking(path), tools, place, run)
    }
    const result = followingOp(op, onLack, tools)(seen, old, place, run)
    if (result === seen.change || !isObject(result) || isPartial(result)) return result
    const before = copied(seen, tools, place, run).result
    return before === FAIL ? result : amended(seen.shape, seen.change, before, result)
  }
}
