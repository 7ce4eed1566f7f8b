// Tries a law on generated mappings, counts the cases, and prints its failures as small programs.
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { draw } from 'routelens/MappingError'
import { frozen } from '../support/results.js'
import { drawn, simplerThan } from './generator/cases.js'
import { code } from './generator/code.js'
import { diceOf } from './generator/dice.js'
import { rowsIn } from './generator/recipe.js'
import { planting, sample } from './generator/values.js'

const { seed, numRuns } = fc.readConfigureGlobal()
const MAPPINGS = 5 * numRuns
const SHOWN = Number(process.env.SHOW ?? 3)
/** A fault may show on few inputs, so a simpler mapping gets this many throws to show it again. */
const RETRIES = 4

export const mappingAt = (index) => drawn('mapping', diceOf(seed, index))

/** Some inputs that the mapping accepts, each with its result. Unless it is strict, they hold undeclared keys. */
export const accepted = ({ mapping, kind, traits }, dice, count) =>
  Array.from({ length: count }, () => frozen(sample(kind, traits.has('strict') ? dice : planting(dice)))).flatMap(
    (input) => {
      const result = mapping.decode(input)
      return E.isRight(result) ? [{ input, view: frozen(result.right) }] : []
    },
  )

const trial = (check, made, dice) => {
  const counts = []
  const failures = []
  check(made, dice, {
    count: (name) => counts.push(name),
    fail: (why, facts) => failures.push({ why, facts }),
  })
  return { counts, failures }
}

const factCode = (value) => {
  if (value?._tag === 'Left') return `Left: ${value.left.map((error) => `[${error.code}] ${draw([error])}`).join('; ')}`
  return value?._tag === 'Right' ? `Right: ${code(value.right)}` : code(value)
}

const factsCode = ({ facts }) =>
  Object.entries(facts)
    .map(([name, value]) => `  ${name} = ${factCode(value)}`)
    .join('\n')
const shortest = (failures) => failures.toSorted((a, b) => factsCode(a).length - factsCode(b).length)[0]

const failingAgain = (check, made, why) => {
  const tries = Array.from({ length: RETRIES }, (_, retry) => trial(check, made, diceOf(seed, retry)).failures)
  const failure = shortest(tries.flat().filter((one) => one.why === why))
  return failure && { made, failure }
}

const shrunk = (check, found) => {
  for (const simpler of simplerThan(found.made)) {
    const again = failingAgain(check, simpler, found.failure.why)
    if (again) return shrunk(check, again)
  }
  return found
}

/** Failures that differ in their rows once they are shrunk, the smallest first. */
const reproductions = (check, found) => {
  const shown = []
  const isExplained = ({ made, failure }) =>
    shown.some(({ why, rows }) => why === failure.why && rows.every((row) => rowsIn(made.recipe).includes(row)))
  for (const one of found.toSorted((a, b) => rowsIn(a.made.recipe).length - rowsIn(b.made.recipe).length)) {
    if (shown.length === SHOWN) break
    if (isExplained(one)) continue
    const { made, failure } = shrunk(check, one)
    const rows = [...new Set(rowsIn(made.recipe))]
    const text = `${failure.why} (${rows.join(', ')})\n  m = ${code(made.mapping)}\n${factsCode(failure)}`
    if (!isExplained({ made, failure })) shown.push({ why: failure.why, rows, text })
  }
  return shown.map(({ text }) => text.replace(/.{1,300}(?: |$)|.{300}/gm, (line) => `${line}\n`).replace(/\n\n/g, '\n'))
}

/**
 * The judge of a law, to `hear` mappings until it `isDone`. `check(case, dice, { count, fail })` tries the law on one.
 * `atLeast` says how often each name must be counted, for each mapping: a law that few cases reach proves nothing.
 * `takesWild` adds the mappings that hold a row of tables/wild.ts.
 * `tolerated` gives a reason for failing that may occur, and for what share of which count.
 */
export const judgeOf = (name, { atLeast, tolerated = {}, takesWild = false }, check) => {
  const totals = {}
  const add = (counted) => (totals[counted] = (totals[counted] ?? 0) + 1)
  const found = []
  let heard = 0

  const hear = (made) => {
    if (made.traits.has('wild') && !takesWild) return
    const { counts, failures } = trial(check, made, diceOf(heard++, seed))
    counts.forEach(add)
    failures.forEach(({ why }) => add(why))
    // Most failures are tolerated, and a mapping that has run is large, so only the way to make it again is kept.
    for (const why of new Set(failures.map((one) => one.why)))
      found.push({ again: made.again, failure: shortest(failures.filter((one) => one.why === why)) })
  }

  const isTolerated = ({ why }) => why in tolerated && totals[why] <= tolerated[why].share * totals[tolerated[why].of]

  const verdict = () => {
    const broken = found.flatMap(({ again, failure }) => (isTolerated(failure) ? [] : { made: again(), failure }))
    // A focus draws other mappings than those that the counts were set for.
    const scarce = Object.entries(process.env.FOCUS ? {} : atLeast)
      .filter(([counted, share]) => (totals[counted] ?? 0) < share * MAPPINGS)
      .map(([counted]) => `too few cases were ${counted}`)
    return {
      summary: `${name}\nSEED=${seed}, ${heard} mappings: ${JSON.stringify(totals)}`,
      holds: broken.length === 0 && scarce.length === 0,
      reasons: [...reproductions(check, broken), ...scarce],
    }
  }

  return { hear, isDone: () => heard === MAPPINGS, verdict }
}
