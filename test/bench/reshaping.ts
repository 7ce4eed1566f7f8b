// The kinds of scale.ts that reshape. Each gives its function, its input, and the list in its result that has that size.
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from '../../src/CheckPoint.js'
import * as M from '../../src/Mapping.js'
import * as P from '../../src/Point.js'

const Item = t.type({ key: t.string, value: t.number })
const Items = t.array(Item)
const Record = t.record(t.string, t.number)
const items = (size) => Array.from({ length: size }, (_, i) => ({ key: `key-${(i * 7919) % size}`, value: i }))
const record = (size) => Object.fromEntries(items(size).map(({ key, value }) => [key, value]))
const itemsOut = ({ right: { out } }) => (Array.isArray(out) ? out : Object.keys(out))

/** An input like this one, with other keys. */
export const rekeyed = (input, variant) => JSON.parse(JSON.stringify(input).replaceAll('"key-', `"key${variant}-`))

const route = (codec, from, ...checks) =>
  pipe(M.from(t.type({ in: codec })), M.route(from, ...checks, 'out'), M.build).decode
const onItems = (checkPoint) => (size) => [route(Items, 'in', checkPoint), { in: items(size) }, itemsOut]
const onRecord = (checkPoint) => (size) => [route(Record, 'in', checkPoint), { in: record(size) }, itemsOut]
const counted = ({ right: { out } }) => ({ length: out })
const column = (name) => pipe(M.from(t.type({ [name]: Item.props[name] })), M.auto(), M.build)

export const reshaping = {
  // No routelens: the least that reading a record can cost.
  'Object.keys': (size) => [Object.keys, record(size), (keys) => keys],
  sortBy: onItems(C.sortBy('key')),
  uniqueBy: onItems(C.uniqueBy('key')),
  indexBy: onItems(C.indexBy('key')),
  groupBy: onItems(C.groupBy('key')),
  withIndex: onItems(C.withIndex('index')),
  fromEntries: onItems(C.fromEntries),
  entries: onRecord(C.entries),
  keys: onRecord(C.keys(C.upper)),
  rest: (size) => [pipe(M.from(Record), M.route(P.rest, 'out'), M.build).decode, record(size), itemsOut],
  sum: (size) => [route(t.array(t.number), 'in', C.sum), { in: Array(size).fill(1) }, counted],
  find: (size) => [
    route(Items, P.find('in', { key: 'last' }, 'value')),
    { in: [...items(size), { key: 'last', value: size }] },
    counted,
  ],
  withPartner: (size) => [
    route(Items, P.tuple('in', 'in'), C.withPartner('partner', { key: 'key', partnerKey: 'key' })),
    { in: items(size) },
    itemsOut,
  ],
  fromJoin: onItems(
    C.fromJoin({ by: 'key', mapping: column('key'), many: { values: { by: 'value', mapping: column('value') } } }),
  ),
}
