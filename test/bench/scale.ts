// The time of one run at a size, and the memory that its result holds.
import assert from 'node:assert/strict'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from '../../src/Mapping.js'
import * as Rows from '../../src/Rows.js'
import { lineMapping, orderMapping } from './mappings.js'
import { offer } from './time.js'
import { copiesOf, order } from './workloads.js'

const [kind, size] = [process.argv[2], Number(process.argv[3])]
const fields = (prefix, value) => Object.fromEntries(Array.from({ length: size }, (_, i) => [`${prefix}${i}`, value]))

/** For each kind: its function, its input, and the list in its result that must be of that size. */
const kinds = {
  lines: () => [orderMapping().decode, order(size), (result) => result.right.lines],
  rows: () => [Rows.all(lineMapping()), order(size).lines, (result) => result.right],
  fields: () => [
    pipe(M.between(t.type(fields('a_', t.string)), t.type(fields('a', t.string))), M.auto(), M.build).decode,
    fields('a_', 'text'),
    (result) => Object.keys(result.right),
  ],
  errors: () => [
    M.configure({ limits: { errors: size } })(orderMapping()).decode,
    { ...order(0), lines: order(size).lines.map((line) => ({ ...line, qty: 'many' })) },
    (result) => result.left,
  ],
}

const [run, input, listOf] = kinds[kind]()
const inputs = copiesOf(input, 2)
assert.equal(listOf(run(inputs[0])).length, size)

const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed)
offer(run, inputs, () => {
  const before = heap()
  const kept = Array.from({ length: Math.ceil(500_000 / size) }, () => run(inputs[0]))
  return { memory: (heap() - before) / kept.length }
})
