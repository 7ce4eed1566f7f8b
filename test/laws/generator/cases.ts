// The generated mappings, for the laws and for other properties.
import fc from 'fast-check'
import { code, M, pipe } from './code.js'
import { diceOf } from './dice.js'
import { grammar } from './grammar.js'
import { byChance, cook, prunings, weightOf } from './recipe.js'
import { damage, sample } from './values.js'

const FOCUS = process.env.FOCUS ? new RegExp(process.env.FOCUS) : undefined

const cooked = (sort, recipe, chooser) => {
  const { value, ...made } = cook(grammar, sort, recipe, chooser)
  if (sort !== 'mapping') return { ...made, kind: value }
  const { traits } = made
  const settings = {
    ...(traits.has('group') && { groups: ['open'] }),
    ...(traits.has('context') && { context: { rate: 2 } }),
  }
  const mapping = Object.keys(settings).length > 0 ? pipe(value.mapping, M.configure(settings)) : value.mapping
  return {
    ...made,
    again: () => cooked(sort, made.recipe),
    mapping,
    kind: value.source,
    source: value.source.codec,
    target: value.target,
  }
}

/** A mapping (or a kind) by chance, with its `recipe` and what its rows noted. */
export const drawn = (sort, dice, focus = FOCUS) => cooked(sort, undefined, byChance(dice, 3 + dice.below(14), focus))

/** Cases like this one, but simpler. */
export function* simplerThan({ recipe }) {
  const weight = weightOf(grammar, recipe)
  for (const pruned of prunings(recipe)) {
    const simpler = cooked(recipe.sort, pruned)
    if (weightOf(grammar, simpler.recipe) < weight - 1e-9) yield simpler
  }
}

const seeds = fc.noShrink(fc.noBias(fc.integer()))

/** Gives a case `valid`, an arbitrary of wire values, and `inputs`, one of lists of valid and damaged values. */
const forFastCheck = (made) => {
  const valid = (dice) => sample(made.kind, dice)
  const nearlyValid = (dice) =>
    Array.from({ length: dice.below(3) }).reduce((value) => damage(value, dice), valid(dice))
  return new fc.Value(
    {
      ...made,
      codec: made.kind.codec,
      valid: seeds.map((seed) => valid(diceOf(seed))),
      inputs: seeds.map((seed) => [0, 1, 2, 3, 4, 5].map((index) => nearlyValid(diceOf(seed, index)))),
      [fc.toStringMethod]: () => code(made.mapping ?? made.kind.codec),
    },
    undefined,
  )
}

class Cases extends fc.Arbitrary {
  constructor(sort, focus) {
    super()
    this.sort = sort
    this.focus = focus
  }
  generate(random) {
    return forFastCheck(drawn(this.sort, diceOf(random.nextInt(0, 2 ** 31 - 1)), this.focus))
  }
  canShrinkWithoutContext() {
    return false
  }
  shrink(made) {
    return new fc.Stream(simplerThan(made)).map(forFastCheck)
  }
}

export const anyMapping = new Cases('mapping')
export const anyKind = new Cases('kind', /wild/)
