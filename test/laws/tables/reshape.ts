// The check points and points that reshape: conversions as in check-points.ts, and pieces as in routes.ts.
import { asOne, at, copyOf, ifPresent, joined, mappingOf, plainRoute } from '../generator/assemble.js'
import { C, K, M, P, pipe, t } from '../generator/code.js'
import {
  digit,
  id,
  leaf,
  list,
  maybe,
  nullable,
  object,
  oneOf,
  record,
  struct,
  text,
  word,
} from '../generator/kinds.js'
import { sample } from '../generator/values.js'
import { carrying, keyed } from './routes.js'

/** A list whose elements a patch must give whole, even where it is merged by key. */
const reshaped = (row) => ({ ...list(row), isReshaped: true })

/** Rows with an `id`, a `size` that repeats and whatever else, and the check point and codec that map one. */
const rowsOf = (draw) => {
  const own = [plainRoute('id', copyOf(id), 'id'), plainRoute('size', copyOf(word), 'size')]
  if (draw.pick([true, false])) {
    const row = object({ id, size: word, name: text })
    return { rows: reshaped(row), row: [], to: row.codec }
  }
  const { source, target, mapping } = mappingOf(draw, [...own, draw.piece()])
  return { rows: reshaped(source), row: [C.nested(mapping)], to: target }
}

const then = (wrap, checks) => checks.map((check) => wrap(check))
const recordOf = (codec) => t.record(t.string, codec)
const Entry = (value) => t.type({ key: t.string, value })

/** Rows of a LEFT JOIN of parents and their children. An edit would have to change all the rows of a parent alike. */
const joinedRows = leaf(t.UnknownArray, (dice) =>
  Array.from({ length: dice.below(3) }).flatMap((_, parent) => {
    const own = { parent, title: text.sample(dice) }
    const children = Array.from({ length: dice.below(3) }, (__, child) => ({ child, name: text.sample(dice) }))
    return (children.length > 0 ? children : [{ child: null, name: null }]).map((child) => ({ ...own, ...child }))
  }),
)

export const regroupings = {
  sortBy: (draw) => {
    const { rows, row, to } = rowsOf(draw)
    const sort = C.sortBy('size', { direction: draw.pick(['asc', 'desc']) })
    return { from: rows, via: [sort, ...then(C.each, row)], to: t.array(to) }
  },
  uniqueBy: (draw) => {
    draw.note('drops')
    const { rows, row, to } = rowsOf(draw)
    return { from: rows, via: [C.uniqueBy('size'), ...then(C.each, row)], to: t.array(to) }
  },
  indexBy: (draw) => {
    const { rows, row, to } = rowsOf(draw)
    return { from: rows, via: [C.indexBy('id'), ...then(C.values, row)], to: recordOf(to) }
  },
  groupBy: (draw) => {
    const { rows, row, to } = rowsOf(draw)
    return { from: rows, via: [C.groupBy('size'), ...then(C.values, then(C.each, row))], to: recordOf(t.array(to)) }
  },
  withIndex: (draw) => {
    const { rows, row, to } = rowsOf(draw)
    // To a strict mapping, the index is an undeclared key.
    if (draw.has('strict')) return { from: rows, via: [C.each(row[0]), C.withIndex('no')], to: t.array(to) }
    if (row.length > 0) return { from: rows, via: [C.withIndex('no'), C.each(row[0])], to: t.array(to) }
    return { from: rows, via: [C.withIndex('no', { start: 1 })], to: t.array(t.type({ ...to.props, no: t.number })) }
  },
  sum: () => ({ from: list(digit), via: [C.sum], to: t.number }),
  toList: (draw) => {
    const many = list(text)
    const oneOrMany = leaf(t.union([t.string, many.codec]), (dice) => sample(dice.pick([text, many]), dice))
    return {
      from: draw.pick([oneOrMany, nullable(text), nullable(object({ name: text }))]),
      via: [C.toList],
      to: t.UnknownArray,
    }
  },
  entries: (draw) => {
    const value = draw.kind()
    return { from: record(value), via: [C.entries], to: t.array(Entry(value.codec)) }
  },
  fromEntries: (draw) => {
    const value = draw.kind()
    return { from: list(object({ key: id, value })), via: [C.fromEntries], to: recordOf(value.codec) }
  },
  keys: (draw) => {
    const value = draw.kind()
    const marked = C.twoWay(
      C.map((key) => `x-${key}`),
      C.map((key) => key.slice(2)),
    )
    return { from: record(value), via: [C.keys(draw.pick([marked, C.upper]))], to: recordOf(value.codec) }
  },
  fromJoin: (draw) => {
    const [Parent, Child] = [t.type({ parent: t.number, title: t.string }), t.type({ child: t.number, name: t.string })]
    const [parent, child] = [Parent, Child].map((codec) => pipe(M.from(codec), M.auto(), M.build))
    const field = draw.key('b')
    const level = { by: 'parent', mapping: parent, many: { [field]: { by: 'child', mapping: child } } }
    return {
      from: joinedRows,
      via: [C.fromJoin(level)],
      to: t.array(t.type({ ...Parent.props, [field]: t.array(Child) })),
    }
  },
}

const system = { ...oneOf(t.string, 'phone', 'email', 'fax'), isFixed: true }

export const reshapingPoints = {
  'P.find as the source': carrying((conversion, a, b, draw) => {
    draw.note('drops')
    const { from, via, to } = ifPresent(conversion)
    const email = draw.key('b')
    const contacts = list(object({ system, value: from, label: maybe(text) }))
    return {
      source: { [a]: draw.pick([contacts, maybe(contacts)]) },
      target: { [b]: maybe(to), [email]: maybe(to) },
      steps: [
        M.route(P.find(a, { system: 'phone' }, 'value'), ...via, b),
        M.route(P.find(a, { system: 'email' }, 'value'), ...via, email),
      ],
    }
  }),
  'P.find as the target': keyed((a, b, draw) => {
    draw.note('needsTarget')
    const email = draw.key('a')
    const Contacts = t.array(t.type({ system: t.string, value: t.string }))
    return {
      source: { [a]: draw.pick([text, maybe(text)]), [email]: maybe(text) },
      target: { [b]: Contacts },
      steps: [
        M.route(a, P.find(b, { system: 'phone' }, 'value')),
        M.route(email, P.find(b, { system: 'email' }, 'value')),
      ],
    }
  }),
  'P.tuple': keyed((a, b, draw) => {
    const conversion = draw.pick([() => copyOf(draw.kind()), () => ({ from: text, via: [C.upper], to: t.string })])()
    const keys = [a, draw.key('a')]
    const { from, via, to } = conversion
    if (via.length === 0)
      return {
        source: { [a]: from, [keys[1]]: from },
        target: { [b]: t.tuple([to, to]) },
        steps: [M.route(P.tuple(...keys), b)],
      }
    // A patch of one of the two needs the other, which only a copy is sure to restore.
    const copies = keys.map((key) => plainRoute(key, copyOf(from), key))
    const piece = { target: { [b]: t.array(to) }, steps: [M.route(P.tuple(...keys), C.each(asOne(conversion)), b)] }
    return joined([...copies, piece])
  }),
  'P.tuple, joined': keyed((a, b, draw) => {
    const other = draw.key('a')
    return {
      source: { [a]: text, [other]: word },
      target: { [b]: t.string },
      steps: [M.route(P.tuple(a, other), C.join(' '), b)],
    }
  }),
  'P.rest of an object': keyed((a, b, draw) => {
    const source = object({ name: text, one: draw.kind(), two: maybe(text) })
    const to = t.type({ title: t.string, others: struct({ one: source.fields.one.codec, two: maybe(t.string) }) })
    const inner = pipe(M.between(source.codec, to), M.route('name', 'title'), M.route(P.rest, 'others'), M.build)
    return plainRoute(a, { from: source, via: [C.nested(inner)], to }, b)
  }),
  'P.rest of a record': keyed((a, b) => {
    const source = record(text)
    const to = struct({ title: maybe(t.string), others: source.codec })
    const inner = pipe(M.between(source.codec, to), M.route('p', 'title'), M.route(P.rest, 'others'), M.build)
    return plainRoute(a, { from: source, via: [C.nested(inner)], to }, b)
  }),
  withPartner: keyed((a, b, draw) => {
    const other = draw.key('a')
    const lines = list(object({ id, sku: nullable(word) }))
    const products = leaf(t.array(t.type({ code: t.string, price: t.number })), (dice) =>
      ['ab', 'cd', 'ef'].map((code) => ({ code, price: digit.sample(dice) })),
    )
    const Line = struct({ id: t.string, sku: K.nullable(t.string), product: maybe(products.codec.type) })
    const route = M.route(P.tuple(a, other), C.withPartner('product', { key: 'sku', partnerKey: 'code' }), at(b))
    const copies = [plainRoute(a, copyOf(lines), a), plainRoute(other, copyOf(products), other)]
    return joined([...copies, { target: { [b]: t.array(Line) }, steps: [route] }])
  }),
}
