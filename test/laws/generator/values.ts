// Wire values of a kind: valid ones, and damaged ones.
import { secret } from './kinds.js'

/** Below this depth whatever may be empty is, so that a recursive kind ends. */
const DEEPEST = 7
export const RECORD_KEYS = ['p', 'q', 'r', 'a.b', 'toString']

/** Dice with which every object also gets a secret under a key that its codec does not declare. */
export const planting = (dice) => ({ ...dice, plants: true })

const sampleObject = ({ fields, optional }, dice, depth) => {
  const present = Object.entries(fields).filter(
    ([key]) => !Object.hasOwn(optional, key) || (depth < DEEPEST && dice.chance(0.7)),
  )
  const entries = present.map(([key, field]) => [key, sample(field, dice, depth + 1)])
  if (dice.plants) entries.push(['undeclared', secret.sample(dice)])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

const sizeAt = (depth, dice) => (depth < DEEPEST ? dice.pick(depth < 3 ? [0, 1, 2, 2, 3, 3] : [0, 1, 1, 2]) : 0)

const samplers = {
  leaf: (kind, dice) => kind.sample(dice),
  object: sampleObject,
  list: ({ item, least }, dice, depth) =>
    Array.from({ length: Math.max(least, sizeAt(depth, dice)) }, () => sample(item, dice, depth + 1)),
  record: ({ value }, dice, depth) =>
    Object.fromEntries(
      Array.from({ length: sizeAt(depth, dice) }, () => [dice.pick(RECORD_KEYS), sample(value, dice, depth + 1)]),
    ),
  nullable: ({ inner }, dice, depth) => (depth < DEEPEST && dice.chance(0.7) ? sample(inner, dice, depth) : null),
  tagged: ({ members }, dice, depth) => sample(dice.pick(members), dice, depth),
}

/** A valid wire value. */
export const sample = (kind, dice, depth = 0) => samplers[kind.form](kind, dice, depth)

export const isPlain = (value) => value != null && Object.getPrototypeOf(value) === Object.prototype

const JUNK = [undefined, null, 0, 1.5, NaN, '', 'x', true, 1n, [], [1], {}, { a: 'x' }, new Date(0)]

/** The value with one part replaced by junk, or with junk added. */
export const damage = (value, dice) => {
  if (!Array.isArray(value) && !isPlain(value)) return dice.pick(JUNK)
  const keys = Object.keys(value)
  const spare = Array.isArray(value) ? value.length : 'extra'
  const key = keys.length > 0 && dice.chance(0.85) ? dice.pick(keys) : spare
  const part = dice.chance(0.75) ? damage(value[key], dice) : dice.pick(JUNK)
  return Array.isArray(value) ? value.toSpliced(key, 1, part) : { ...value, [key]: part }
}
