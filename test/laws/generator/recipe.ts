// A recipe is a tree of the rows that were drawn from the tables. The same recipe always makes the same thing, so a
// failure is made small by pruning its recipe.

const rowsOf = (sort) => Object.assign({}, ...sort.map(({ rows }) => rows))

const weighted = (tables, dice) => {
  let left = dice.fraction() * tables.reduce((sum, { weight }) => sum + weight, 0)
  return tables.find(({ weight }) => (left -= weight) < 0)
}

/** Chooses by chance until `size` rows are drawn, and then only from first tables, whose rows end the recursion. */
export const byChance = (dice, size, focus) => {
  let drawn = 0
  return {
    index: (count) => dice.below(count),
    row: (sort) => {
      const tables = drawn++ < size ? sort : sort.slice(0, 1)
      const focused = focus ? Object.keys(rowsOf(tables)).filter((name) => focus.test(name)) : []
      if (focused.length > 0 && dice.chance(0.5)) return dice.pick(focused)
      return dice.pick(Object.keys(weighted(tables, dice).rows))
    },
  }
}

/** Chooses the first of everything, which is the simplest. */
const simplest = { index: () => 0, row: ([{ rows }]) => Object.keys(rows)[0] }

/**
 * Makes a thing of a sort. `grammar` gives the weighted tables of each sort. The rows are those of the recipe as far as
 * it goes, and from there on the chooser's. Gives the thing, its whole recipe, and what its rows have noted.
 */
export const cook = (grammar, topSort, topRecipe, chooser = simplest) => {
  let keys = 0
  const excuses = new Map()

  const make = (sort, given, outerTraits) => {
    const row = given?.row ?? chooser.row(grammar[sort])
    const recipe = { sort, row, parts: [] }
    const traits = new Set()
    const nextPart = (partSort) => {
      const part = given?.parts[recipe.parts.length]
      return part?.sort === partSort ? part : undefined
    }
    const part = (partSort) => {
      const made = make(partSort, nextPart(partSort), traits)
      recipe.parts.push(made.recipe)
      return made.value
    }
    const draw = {
      ...Object.fromEntries(Object.keys(grammar).map((partSort) => [partSort, () => part(partSort)])),
      pick: (options) => {
        const index = (nextPart('pick')?.row ?? chooser.index(options.length)) % options.length
        recipe.parts.push({ sort: 'pick', row: index, parts: [] })
        return options[index]
      },
      key: (stem) => `${stem}${++keys}`,
      note: (...noted) => noted.forEach((trait) => traits.add(trait)),
      has: (trait) => traits.has(trait),
      excuse: (key, exception) => excuses.set(key, exception),
    }
    const value = grammar[sort].find(({ rows }) => row in rows).rows[row](draw)
    traits.forEach((trait) => outerTraits.add(trait))
    return { value, recipe }
  }

  const traits = new Set()
  return { ...make(topSort, topRecipe, traits), traits, excuses }
}

const descendants = (recipe) => recipe.parts.flatMap((part) => [part, ...descendants(part)])

/** The names of the rows in a recipe, as `sort: row`. */
export const rowsIn = (recipe) =>
  [recipe, ...descendants(recipe)].filter(({ sort }) => sort !== 'pick').map(({ sort, row }) => `${sort}: ${row}`)

/** How much there is to read. A choice of anything but the first counts a little. */
export const weightOf = (grammar, recipe) =>
  [recipe, ...descendants(recipe)].reduce((sum, { sort, row }) => {
    if (sort === 'pick') return sum + row / 100
    return sum + (row === simplest.row(grammar[sort]) ? 1 : 1.5)
  }, 0)

/** Recipes with one part left to the simplest choice, replaced by a part of itself, or left out. */
export function* prunings(recipe) {
  const { sort, parts } = recipe
  yield* descendants(recipe).filter((inner) => inner.sort === sort)
  yield { sort, row: undefined, parts: [] }
  if (parts.length > 0) yield { sort, row: undefined, parts }
  for (const [index, part] of parts.entries()) {
    if (parts[index + 1]?.sort === part.sort) yield { ...recipe, parts: parts.toSpliced(index, 1) }
    for (const pruned of prunings(part)) yield { ...recipe, parts: parts.with(index, pruned) }
  }
}
