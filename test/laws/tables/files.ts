// Mapping files. Each row of `fileParts` gives a piece whose `routes` and other keys are written as in a file.
// See ../README.md.
import { joined } from '../generator/assemble.js'
import { code, fromFile, K, t } from '../generator/code.js'
import {
  digit,
  flag,
  id,
  list,
  maybe,
  nullable,
  object,
  oneOf,
  secret,
  struct,
  text,
  word,
} from '../generator/kinds.js'
import { checkPoints } from './check-points.js'
import { keyed } from './routes.js'

const field = (kind, via, codec) =>
  keyed((a, b) => ({ source: { [a]: kind }, target: { [b]: codec }, routes: { [b]: { from: a, via } } }))

/** The rows of check points that take no argument, which a file calls by their name alone. */
const bareRows = Object.entries(checkPoints).flatMap(([name, row]) => {
  // A row that draws anything is more than a name.
  if (row.length > 0) return []
  const { from, via, to } = row()
  return code(via[0]) === `C.${name}` ? [field(from, name, to)] : []
})

export const fileParts = {
  path: keyed((a, b, draw) => {
    const kind = draw.kind()
    return { source: { [a]: kind }, target: { [b]: kind.codec }, routes: { [b]: a } }
  }),
  'check point by name': (draw) => draw.pick(bareRows)(draw),
  orElse: field(nullable(text), { orElse: 'none' }, t.string),
  lookup: field(oneOf(t.string, 'O', 'S'), { lookup: { table: { O: 'open', S: 'shut' } } }, t.string),
  each: field(list(text), { each: 'upper' }, t.array(t.string)),
  filter: field(list(digit), { filter: 'value > 3' }, t.array(t.number)),
  twoWay: field(
    digit,
    { twoWay: { forth: { expression: 'value + 100' }, back: { expression: 'value - 100' } } },
    t.number,
  ),
  wildcards: keyed((a, b) => ({
    source: { [a]: list(object({ id, sku: text })) },
    target: { [b]: t.array(t.type({ id: t.string, code: t.string })) },
    routes: { [`${b}.*.id`]: `${a}.*.id`, [`${b}.*.code`]: `${a}.*.sku` },
  })),
  'an index in brackets': keyed((a, b) => ({
    source: { [a]: text },
    target: { [b]: t.tuple([t.type({ value: t.string })]) },
    routes: { [`${b}[0].value`]: a },
  })),
  matches: field(oneOf(t.string, 'ab', 'aab'), { matches: '^(a+)+b$' }, t.string),
  expression: keyed((a, b, draw) => {
    const other = draw.key('a')
    return {
      source: { [a]: digit, [other]: digit },
      target: { [a]: t.number, [other]: t.number, [b]: t.number },
      routes: { [a]: a, [other]: other, [b]: { expression: `source.${a} * source.${other}` } },
    }
  }),
  when: keyed((a, b) => ({
    source: { [a]: flag },
    target: { [a]: t.boolean, [b]: t.string },
    routes: { [a]: a, [b]: [{ value: 'on', when: `source.${a}` }, { value: 'off' }] },
  })),
  'an element by its fields': keyed((a, b, draw) => {
    draw.note('drops')
    const Contact = t.type({ system: t.string, value: t.string })
    return {
      source: { [a]: list(object({ system: { ...word, isFixed: true }, value: text })) },
      target: { [b]: t.array(Contact) },
      routes: { [`${b}[system=phone].value`]: `${a}[system=ab].value` },
    }
  }),
  tuple: keyed((a, b, draw) => {
    const other = draw.key('a')
    return {
      source: { [a]: text, [other]: digit },
      target: { [b]: t.tuple([t.string, t.number]) },
      routes: { [b]: { tuple: [a, other] } },
    }
  }),
  indexBy: field(list(object({ id })), { indexBy: 'id' }, t.record(t.string, t.type({ id: t.string }))),
  groups: keyed((a, b) => ({
    source: { [a]: maybe(secret), [b]: word },
    target: { [a]: maybe(t.string), [b]: t.string },
    routes: { [a]: { from: a, groups: 'closed' }, [b]: b },
  })),
}

export const filePartsWithMappings = {
  columns: keyed((a, b) => {
    const columns = { name: 'text', count: 'integer', price: 'number?', day: 'date' }
    const routes = { title: 'name', size: 'count', cost: 'price', due: 'day' }
    const cells = {
      name: text,
      count: oneOf(t.string, '1', ' 2', '3.0'),
      price: maybe(oneOf(t.string, '1.5', '7')),
      day: oneOf(t.string, '2024-05-17', '1999-12-31'),
    }
    return {
      source: { [a]: object(cells) },
      target: { [b]: struct({ title: t.string, size: t.number, cost: maybe(t.number), due: K.date }) },
      routes: { [b]: { from: a, via: { decode: a } } },
      mappings: { [a]: fromFile({ version: 1, columns, routes }, {}) },
    }
  }),
  nested: keyed((a, b, draw) => {
    const { source, target, mapping } = draw.mapping()
    const routes = { [b]: { from: a, via: { each: { nested: a } } } }
    return { source: { [a]: list(source) }, target: { [b]: t.array(target) }, routes, mappings: { [a]: mapping } }
  }),
  include: keyed((a, b, draw) => {
    const { source, target, mapping } = draw.mapping()
    const include = [{ mapping: a, from: a, to: b }]
    return { source: { [a]: source }, target: { [b]: target }, include, mappings: { [a]: mapping } }
  }),
}

export const files = {
  file: (draw) => {
    const parts = Array.from({ length: draw.pick([1, 2, 3]) }, draw.filePart)
    const whole = joined(parts)
    const [source, target] = [object(whole.source), struct(whole.target)]
    const all = (key) => Object.assign({}, ...parts.map((part) => part[key]))
    const include = parts.flatMap((part) => part.include ?? [])
    const document = {
      version: 1,
      source: 'S',
      target: 'T',
      routes: all('routes'),
      ...(include.length > 0 && { include }),
    }
    return {
      source,
      target,
      mapping: fromFile(document, { codecs: { S: source.codec, T: target }, mappings: all('mappings') }),
    }
  },
}
