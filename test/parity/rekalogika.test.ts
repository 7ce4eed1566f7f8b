import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as Registry from 'routelens/Registry'
import * as Rows from 'routelens/Rows'
import { expect, test } from 'vitest'
import { right } from '../support/results.js'

const Stop = t.type({ name: t.string })
const Sign = t.type({ text: t.string })
const toSign = pipe(M.between(Stop, Sign), M.route('name', C.upper, 'text'), M.build)

test('a property mapper sees the source, the existing target value and the context', () => {
  const mapping = pipe(
    M.between(t.type({ km: t.number, trips: t.number }), t.type({ total: t.number })),
    M.context<{ factor: number }>(),
    M.route(
      'km',
      C.scoped((km, { source, existing, context }) =>
        E.right((typeof existing === 'number' ? existing : 0) + km * source.trips * context.factor),
      ),
      'total',
    ),
    M.build,
    M.configure({ context: { factor: 10 } }),
  )
  expect(mapping.map({ km: 3, trips: 2 })).toStrictEqual(E.right({ total: 60 }))
  expect(M.into(mapping, { total: 5 })({ km: 3, trips: 2 })).toStrictEqual(E.right({ total: 65 }))
})

test('a property mapper calls other mappings', () => {
  const mapping = pipe(
    M.from(t.type({ from: Stop, to: Stop, returning: t.boolean })),
    M.route(
      'to',
      C.scoped((to, { source }) => toSign.map(source.returning ? source.from : to)),
      'sign',
    ),
    M.build,
  )
  const trip = { from: { name: 'Quay' }, to: { name: 'Mill' }, returning: true }
  expect(mapping.map(trip)).toStrictEqual(E.right({ sign: { text: 'QUAY' } }))
})

test('a source is a union', () => {
  const mapping = pipe(
    M.between(t.union([t.type({ name: t.string }), t.type({ name: t.number })]), Sign),
    M.route('name', C.toText, 'text'),
    M.build,
  )
  expect([{ name: 'Quay' }, { name: 12 }].map(mapping.decode).map(right)).toStrictEqual([
    { text: 'Quay' },
    { text: '12' },
  ])
})

test('cycles keep identity', () => {
  type Halt = { name: string; next: Array<Halt> }
  type Node = { id: string; edges: Array<Node> }
  const Halt: t.Type<Halt> = t.recursion('Halt', () => t.type({ name: t.string, next: t.array(Halt) }))
  const Node: t.Type<Node> = t.recursion('Node', () => t.type({ id: t.string, edges: t.array(Node) }))
  const toNode: M.Mapping<Halt, Node> = pipe(
    M.between(Halt, Node),
    M.route('name', 'id'),
    M.route('next', C.each(C.nested(M.lazy(() => toNode))), 'edges'),
    M.build,
  )
  const quay: Halt = { name: 'Quay', next: [] }
  quay.next.push({ name: 'Mill', next: [quay] })

  const node = right(pipe(toNode, M.configure({ cycles: 'preserve' })).map(quay))
  expect([node.id, node.edges[0]?.id]).toEqual(['Quay', 'Mill'])
  expect(node.edges[0]?.edges[0]).toBe(node)
})

test('a table shows all mappers', () => {
  const toTime = pipe(
    M.between(t.type({ due: t.string }), t.type({ at: K.date })),
    M.route('due', C.isoDate, 'at'),
    M.build,
  )
  expect(Lineage.toTable(Registry.of(toSign, toTime)).split('\n')).toEqual([
    'Mapping  Source  Check points  Target  Condition  Origin',
    '-------  ------  ------------  ------  ---------  --------',
    '0        name    upper         text               explicit',
    '1        due     isoDate       at                 explicit',
  ])
})

test('an iterable is mapped lazily', () => {
  let made = 0
  function* endless() {
    for (;;) yield { name: `stop ${++made}` }
  }
  const signs = Rows.iterate(toSign)(endless())
  expect(made).toBe(0)
  const [first, second] = signs
  expect([first, second, made]).toStrictEqual([E.right({ text: 'STOP 1' }), E.right({ text: 'STOP 2' }), 2])
})
