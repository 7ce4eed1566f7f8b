// npm run stress: under a capped heap, deep, bad, cyclic and long input must end in a Right or a clear Left.
import assert from 'node:assert/strict'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Dates from 'routelens/Dates'
import * as M from 'routelens/Mapping'
import { draw, toProblem } from 'routelens/MappingError'
import * as F from 'routelens/PathFinder'
import * as Rows from 'routelens/Rows'

const Node = t.recursion('Node', () => t.type({ name: t.string, kids: t.array(Node) }))
const Json = t.recursion('Json', () => t.union([t.string, t.array(Json), t.record(t.string, Json)]))
const tree = pipe(
  M.between(Node, Node),
  M.route('name', 'name'),
  M.route('kids', C.each(C.nested(M.lazy(() => tree))), 'kids'),
  M.build,
)
const Row = t.type({ id: t.number })
const row = pipe(M.between(Row, Row), M.auto(), M.build)
const anyKeys = pipe(M.from(t.UnknownRecord), M.discover(F.convention('camel')), M.build)

const deep = Array.from({ length: 100_000 }).reduce((kid) => ({ name: 'n', kids: [kid] }), { name: 'n', kids: [] })
const badRows = Array.from({ length: 1_000_000 }, () => ({ id: 'x' }))

/** 300 nodes that each refer to all of them. */
const knot = Array.from({ length: 300 }, () => ({ name: 'n', kids: [] }))
for (const node of knot) node.kids = [...knot]

const SIZE = 10_000_000
const texts = ['a', ' ', '9', '<', 'a.', 'a@', 'é ', '[', '1,', '\ud800'].map(
  (unit) => unit.repeat(SIZE / unit.length) + '!',
)
texts.push('9'.repeat(SIZE), `2024-01-01T00:00:00.${'1'.repeat(SIZE)}Z`, `https://${'a.'.repeat(SIZE / 2)}com`)
const {
  trim,
  upper,
  lower,
  capitalize,
  titleCase,
  escapeHtml,
  nonEmpty,
  email,
  url,
  uuid,
  json,
  isoDate,
  blankToAbsent,
} = C
const textCheckPoints = {
  ...{
    trim,
    upper,
    lower,
    capitalize,
    titleCase,
    escapeHtml,
    nonEmpty,
    email,
    url,
    uuid,
    json,
    isoDate,
    blankToAbsent,
  },
  ...Object.fromEntries(['toNumber', 'toInt', 'toBigInt', 'toBoolean', 'toText'].map((name) => [name, C[name]])),
  grouped: C.toNumber({ decimal: '.', grouping: ',' }),
  fromEpoch: C.fromEpoch('seconds'),
  minLength: C.minLength(1),
  maxLength: C.maxLength(SIZE - 1),
  matches: C.matches(/^[a-z]+$/),
  oneOf: C.oneOf(['a']),
  lookup: C.lookup({ a: 1 }),
  split: C.split(','),
  parse: Dates.parse('yyyy-MM-dd'),
}

const codesOf = (result) => {
  if (E.isRight(result)) return 'Right'
  // An error that cannot be shown is no clear one.
  if (draw(result.left).length > 1e6 || JSON.stringify(toProblem(result.left)).length > 1e6) return 'unreadable'
  return [...new Set(result.left.map(({ code }) => code))].join()
}

const scenarios = (configure) => ({
  'deep mapping': () => configure(tree).decode(deep),
  'deep codec': () => configure(M.custom(Json, t.unknown, E.right)).decode(deep),
  'deep open keys': () => configure(anyKeys).decode(deep),
  'deep opaque value': () => configure(M.custom(t.unknown, t.unknown, E.right)).decode(deep),
  'deep patch': () => M.into(M.partial(configure(tree)), { name: 'n', kids: [] })(deep),
  'deep putBack': () => M.putBack(configure(tree), deep)(deep),
  'bad list': () => configure(M.custom(t.array(Row), t.unknown, E.right)).decode(badRows),
  'bad rows': () => Rows.all(configure(row))(badRows),
  'bad rows, sorted': () =>
    E.filterOrElse(
      ({ bad }) => bad.length === badRows.length,
      () => [],
    )(Rows.partition(configure(row))(badRows)),
  'bad set': () => configure(M.custom(K.set(Row), t.unknown, E.right)).decode(new Set(badRows)),
  cycles: () => configure(tree).decode(knot[0]),
  'cycles, preserved': () => M.configure({ cycles: 'preserve' })(configure(tree)).decode(knot[0]),
  'cycles, cut': () => M.configure({ maxDepth: 3 })(configure(tree)).decode(knot[0]),
})

const expected = {
  'deep opaque value': 'Right',
  'bad rows, sorted': 'Right',
  'cycles, preserved': 'Right',
  'cycles, cut': 'Right',
  deep: 'too_deep',
  bad: 'invalid_type,too_many_errors',
  cycles: 'cycle,too_many_errors',
}

let passed = 0
const check = (name, run, allowed) => {
  const start = performance.now()
  const codes = [...new Set(run().map(codesOf))]
  console.log(`${name}: ${codes.join(' or ')} (${Math.round(performance.now() - start)} ms)`)
  for (const code of codes) assert.ok(allowed.includes(code), `${name} gave ${code}`)
  passed++
}

for (const compile of [true, false]) {
  for (const [name, run] of Object.entries(scenarios(M.configure({ compile })))) {
    check(`${name}, ${compile ? 'compiled' : 'interpreted'}`, () => [run()], [
      expected[name] ?? expected[name.split(' ')[0]],
    ])
  }
}
for (const [name, checkPoint] of Object.entries(textCheckPoints)) {
  const { decode } = M.custom(t.string, t.unknown, checkPoint)
  // Each result is let go before the next is made.
  check(`${texts.length} texts of 10 MB through ${name}`, () => texts.map((text) => E.map(() => 0)(decode(text))), [
    'Right',
    'invalid_value',
    'too_large',
  ])
}
console.log(`${passed} passed, 0 failed`)
