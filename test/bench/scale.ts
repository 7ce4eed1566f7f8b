// The time of one run at a size, and the memory that its result holds.
import assert from 'node:assert/strict'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from '../../src/CheckPoint.js'
import * as M from '../../src/Mapping.js'
import * as Rows from '../../src/Rows.js'
import { lineMapping, orderMapping } from './mappings.js'
import { rekeyed, reshaping } from './reshaping.js'
import { offer } from './time.js'
import { copiesOf, order } from './workloads.js'

const [kind, size, variants] = [process.argv[2], ...process.argv.slice(3).map(Number)]
const fields = (prefix, value) => Object.fromEntries(Array.from({ length: size }, (_, i) => [`${prefix}${i}`, value]))

/** Rows with no id, which differ only far down. The edit reverses them, changes some and drops one. */
const reordering = () => {
  const Row = t.type({ name: t.string, a: t.type({ b: t.type({ c: t.type({ d: t.type({ n: t.number }) }) }) }) })
  const mapping = pipe(M.from(t.type({ rows: t.array(Row) })), M.auto(), M.build)
  const row = (n, name = 'row') => ({ name, a: { b: { c: { d: { n } } } } })
  const rows = Array.from({ length: size + 1 }, (_, n) => row(n))
  const edited = rows.slice(1).map((one, n) => (n % 10 === 0 ? row(n + 1, 'new') : one))
  return [
    (original) => M.putBack(mapping, original)({ rows: edited.toReversed() }),
    { rows },
    (result) => result.right.rows,
  ]
}

/** A patch that changes every row, in the other order. */
const patchingByKey = () => {
  const Row = t.type({ id: t.number, name: t.string, qty: t.number })
  const patching = M.partial(pipe(M.from(t.type({ rows: t.array(Row) })), M.auto(), M.build))
  const rows = Array.from({ length: size }, (_, id) => ({ id, name: 'row', qty: 1 }))
  const patch = { rows: rows.map(({ id }) => ({ id, qty: 2 })).toReversed() }
  return [(given) => M.into(patching, { rows }, { lists: { by: 'id' } })(given), patch, (result) => result.right.rows]
}

/** A tree of one branch, through a union and a validator. The edit is at its tip. */
const deepening = () => {
  const Node = t.recursion('Node', () =>
    t.type({ name: t.string, kids: t.array(t.union([Node, t.type({ leaf: t.string })])) }),
  )
  const Branch = t.recursion('Branch', () => t.type({ name: t.string, tip: Node, kids: t.array(Branch) }))
  const mapping = pipe(
    M.between(Branch, Branch),
    M.auto(),
    M.route('kids', C.each(C.nested(M.lazy(() => mapping))), C.maxLength(9), 'kids'),
    M.build,
  )
  const nest = (wrap, tip) => Array.from({ length: size - 1 }).reduce(wrap, tip)
  const tree = (leaf) => {
    const tip = nest((kid) => ({ name: 'node', kids: [kid] }), { name: 'node', kids: [{ leaf }] })
    return nest((kid) => ({ name: 'branch', tip: { name: '', kids: [] }, kids: [kid] }), {
      name: 'branch',
      tip,
      kids: [],
    })
  }
  const levels = (branch) => (branch ? [branch, ...levels(branch.kids[0])] : [])
  const edited = tree('new')
  return [(original) => M.putBack(mapping, original)(edited), tree('old'), (result) => levels(result.right)]
}

/** For each kind: its function, its input, and the list in its result that must be of that size. */
const kinds = {
  ...Object.fromEntries(Object.entries(reshaping).map(([name, make]) => [name, () => make(size)])),
  'patch-rows': patchingByKey,
  'put-back-rows': reordering,
  'put-back-depth': deepening,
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
const inputs = variants ? Array.from({ length: variants }, (_, variant) => rekeyed(input, variant)) : copiesOf(input, 2)
assert.equal(listOf(run(inputs[0])).length, size)

const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed)
offer(run, inputs, () => {
  const before = heap()
  const kept = Array.from({ length: Math.ceil((/^(put-back|patch)/.test(kind) ? 100_000 : 500_000) / size) }, () =>
    run(inputs[0]),
  )
  return { memory: (heap() - before) / kept.length }
})
