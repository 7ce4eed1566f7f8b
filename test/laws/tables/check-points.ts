// Each row gives a conversion: a kind, the check points that it goes through, and the codec of what they give.
// See ../README.md.
import * as Decoder from 'io-ts/lib/Decoder.js'
import { asOne, copyOf, ifPresent, orAbsent } from '../generator/assemble.js'
import { C, Dates, E, K, printedAs, t } from '../generator/code.js'
import { digit, flag, leaf, list, nullable, oneOf, record, text, word } from '../generator/kinds.js'
import { sample } from '../generator/values.js'
import { date, isoText } from './codecs.js'

const row = (from, check, to) => () => ({ from, via: [check], to })
const texts = (...values) => oneOf(t.string, ...values)
const around = (before, after) => leaf(t.string, (dice) => `${before}${text.sample(dice)}${after}`)
const filled = (item) => ({ ...list(item), least: 1 })
const Digits = printedAs(() => 'Digits', { ...Decoder.map(Number)(Decoder.string), encode: String })
const Texts = t.array(t.string)

export const copies = { copy: (draw) => copyOf(draw.kind()) }

export const checkPoints = {
  trim: row(around(' ', ''), C.trim, t.string),
  upper: row(text, C.upper, t.string),
  lower: row(around('A', ''), C.lower, t.string),
  'lower of an enum': row(oneOf(t.keyof({ ON: null, OFF: null }), 'ON', 'OFF'), C.lower, t.string),
  capitalize: row(text, C.capitalize, t.string),
  titleCase: row(around('the ', ''), C.titleCase, t.string),
  escapeHtml: row(around('<', '&'), C.escapeHtml, t.string),

  toNumber: row(texts('1', '2.50', '-3e2'), C.toNumber, t.number),
  'toNumber with a comma': row(texts('1', '1.234,5'), C.toNumber({ decimal: ',', grouping: '.' }), t.number),
  toInt: row(texts('1', '42', '-7'), C.toInt, t.Int),
  toBigInt: row(texts('1', '12345678901234567890'), C.toBigInt, t.bigint),
  toBoolean: row(texts('yes', 'false', 'ON', '0'), C.toBoolean, t.boolean),
  toText: (draw) => ({ from: draw.pick([digit, flag, date]), via: [C.toText], to: t.string }),
  isoDate: row(isoText, C.isoDate, K.date),
  fromEpoch: row(digit, C.fromEpoch('seconds'), K.date),
  'Dates.parse': row(texts('17.05.2024', '29.02.2000'), Dates.parse('dd.MM.yyyy'), K.date),
  'Dates.timestamp': row(
    texts('2024-05-17 09:30:00.12+02', '2000-02-29 00:00:00'),
    Dates.timestamp({ zone: 'UTC' }),
    K.date,
  ),
  'Dates.format': row(date, Dates.format('dd.MM.yyyy'), t.string),
  lookup: row(texts('O', 'S'), C.lookup({ O: 'open', S: 'shut' }), t.keyof({ open: null, shut: null })),
  'lookup, exhaustive': row(texts('O', 'S'), C.lookup({ O: 'open', S: 'shut' }, { exhaustive: true }), t.string),
  'lookup, many to one': row(texts('O', 'S', 'T'), C.lookup({ O: 'open', S: 'shut', T: 'shut' }), t.string),
  'lookup with a fallback': row(texts('O', 'S', 'X'), C.lookup({ O: 'open', S: 'shut' }, { fallback: '?' }), t.string),
  ranges: row(digit, C.ranges([{ max: 4, value: 'low' }], { fallback: 'high' }), t.string),

  nonEmpty: row(text, C.nonEmpty, t.string),
  minLength: row(filled(text), C.minLength(1), Texts),
  maxLength: row(text, C.maxLength(50), t.string),
  min: row(digit, C.min(0), t.number),
  max: row(digit, C.max(9), t.number),
  matches: row(text, C.matches(/^\w+$/), t.string),
  email: row(around('', '@example.com'), C.email, t.string),
  url: row(around('https://example.com/', ''), C.url, t.string),
  uuid: row(
    leaf(t.string, (dice) => `00000000-0000-4000-8000-00000000000${dice.below(10)}`),
    C.uuid,
    t.string,
  ),
  oneOf: row(word, C.oneOf(['ab', 'cd', 'ef']), t.string),
  required: row(text, C.required, t.string),
  annotate: row(text, C.annotate({ pii: true }), t.string),
  withMessage: row(texts('1', '2.50'), C.withMessage(C.chain(C.trim, C.toNumber), 'rule'), t.number),
  refine: (draw) => {
    draw.note('refuses')
    return { from: digit, via: [C.refine((n) => n !== 7, 'rule')], to: t.number }
  },

  orElse: row(nullable(text), C.orElse('none'), t.string),
  toOption: row(nullable(text), C.toOption, t.unknown),

  json: row(around('["', '"]'), C.json, t.unknown),
  split: row(around('a;', ';b'), C.split(';'), Texts),
  join: row(list(text), C.join(';'), t.string),
  flatten: row(list(list(text)), C.flatten, Texts),
  filter: row(
    list(digit),
    C.filter((n) => n > 3),
    t.array(t.number),
  ),
  // An empty list gives no value, so without `required` the route would not compile.
  at: () => ({ from: filled(word), via: [C.at(-1), C.required], to: t.string }),
  concat: row(list(text), C.concat(C.each(C.upper), C.each(C.lower)), Texts),

  map: row(
    text,
    C.map((value) => `${value}!`),
    t.string,
  ),
  function: row(digit, (n) => E.right(n % 3), t.number),
  scoped: row(
    text,
    C.scoped((value) => E.right(`${value}?`)),
    t.string,
  ),
  twoWay: row(
    digit,
    C.twoWay(
      C.map((n) => n + 100),
      C.map((n) => n - 100),
    ),
    t.number,
  ),
  "decode by io-ts's Codec": row(texts('1', '42'), C.decode(Digits), t.number),
  "a codec's decode": row(word, t.string.decode, t.string),
  'decode by a codec': row(isoText, C.decode(K.isoDate), K.date),
}

const nested = (draw) => {
  const { source, target, mapping } = draw.mapping()
  return { from: source, via: [C.nested(mapping)], to: target }
}

const each = (inner) => ({ from: list(inner.from), via: [C.each(asOne(inner))], to: t.array(inner.to) })

const orNull = (inner) => ({
  from: nullable(inner.from),
  via: [C.ifPresent(asOne(inner))],
  to: K.nullable(orAbsent(inner)),
})

const followedBy = (conversion, ...checks) => ({ ...conversion, via: [asOne(conversion), ...checks] })

/** Conversions that hold another, or a mapping. */
export const holders = {
  nested,
  'each of nested': (draw) => each(nested(draw)),
  each: (draw) => each(draw.conversion()),
  'each, then a validator': (draw) => followedBy(each(nested(draw)), C.maxLength(50)),
  'each of a Set': (draw) => {
    const inner = draw.conversion()
    const from = leaf(K.set(inner.from.codec), (dice) => new Set([sample(inner.from, dice, 3)]))
    return { from, via: [C.each(asOne(inner))], to: K.set(inner.to) }
  },
  values: (draw) => {
    const inner = draw.pick([draw.conversion, () => nested(draw)])()
    return { from: record(inner.from), via: [C.values(asOne(inner))], to: t.record(t.string, inner.to) }
  },
  ifSome: (draw) => {
    const inner = draw.pick([draw.conversion, () => nested(draw)])()
    const from = nullable(inner.from, K.option(inner.from.codec))
    return { from, via: [C.ifSome(asOne(inner))], to: K.option(inner.to) }
  },
  ifPresent: (draw) => orNull(draw.conversion()),
  'ifPresent of nested': (draw) => orNull(nested(draw)),
  'ifPresent, then orElse': (draw) => followedBy(orNull(nested(draw)), C.orElse(null)),
  chain: (draw) => {
    const inner = ifPresent(draw.conversion())
    return { ...inner, via: [C.chain(C.annotate({}), asOne(inner))] }
  },
  'decode by a mapping': (draw) => {
    const { source, target, mapping } = draw.mapping()
    // The outer codec knows nothing of the value, so to a patch it is one opaque whole.
    return {
      from: leaf(t.unknown, (dice) => [sample(source, dice, 2)]),
      via: [C.decode(t.UnknownArray), C.each(C.decode(mapping))],
      to: t.array(target),
    }
  },
}
