import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Dates from 'routelens/Dates'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'
import * as P from 'routelens/Point'
import { expect, it } from 'vitest'
import { drawn } from './generator/cases.js'
import { code } from './generator/code.js'
import { diceOf } from './generator/dice.js'
import { grammar } from './generator/grammar.js'
import { rowsIn } from './generator/recipe.js'

/** What the laws do to a mapping, as opposed to what a mapping is made of. */
const OPERATIONS = [
  'verify',
  'partial',
  'into',
  'reverse',
  'putBack',
  'toCodec',
  'toIso',
  'toOptional',
  'toJsonSchema',
].map((name) => `M.${name}`)

const exported = Object.entries({ C, Dates, K, M, P, PathFinder })
  .flatMap(([prefix, module]) => Object.keys(module).map((name) => `${prefix}.${name}`))
  .filter((name) => !OPERATIONS.includes(name))

const rows = Object.entries(grammar).flatMap(([sort, tables]) =>
  tables.flatMap((table) => Object.keys(table.rows).map((row) => `${sort}: ${row}`)),
)

it('the generator draws every row of its tables, and every step, point, check point, codec and combinator', () => {
  const missing = new Set([...exported, ...rows])
  for (let index = 0; index < 10_000 && missing.size > 0; index++) {
    const { mapping, recipe } = drawn('mapping', diceOf(index))
    for (const used of [...code(mapping).match(/\b[A-Z]\w*\.\w+/g), ...rowsIn(recipe)]) missing.delete(used)
  }
  expect([...missing], 'add a row to test/laws/tables that uses each of these').toEqual([])
})

it('no row hides another of its name', () => {
  expect(rows).toEqual([...new Set(rows)])
})
