// Each row gives a conversion, in which a check point forgets something that another part needs. See ../README.md.
import { at, joined, mappingOf, plainRoute } from '../generator/assemble.js'
import { C, M, P, t, usingKeys } from '../generator/code.js'
import { digit, leaf, maybe, object, oneOf, word } from '../generator/kinds.js'
import { sample } from '../generator/values.js'
import { keyed } from './routes.js'

const texts = (...values) => oneOf(t.string, ...values)
const row = (from, via, to) => () => ({ from, via, to })
const tidied = (from, via, to) => plainRoute(from, { from: texts('Ab', ' cd', 'EF '), via, to: t.string }, to)

/** The mapping of a piece, for the item of a list. A patch replaces that whole, and so needs nothing that was forgotten. */
const inList = (piece) =>
  keyed((a, b, draw) => {
    const { source, target, mapping } = mappingOf(draw, [piece(a, b, draw)], 'between')
    const from = leaf(t.array(source.codec), (dice) => [sample(source, dice, 2)])
    return { from, via: [C.each(C.nested(mapping))], to: t.array(target) }
  })

export const forgetting = {
  'split, then trim': row(texts('a; b', ' ', ''), [C.split(';'), C.each(C.trim)], t.array(t.string)),
  'a length, then trim': row(texts('a    ', '     ', 'abcde'), [C.minLength(5), C.trim], t.string),
  'a pattern, then lower': row(texts('ABcd', 'EFgh'), [C.matches(/^[A-Z]{2}[a-z]{2}$/), C.lower], t.string),
  'a fallback from the table': row(digit, [C.lookup({ 1: 'one', 2: 'more' }, { fallback: 'more' })], t.string),
  'compute from a tidied field': inList((a, b) => {
    const quoted = M.compute(
      usingKeys({ a }, (source) => `"${source[a]}"`),
      b,
    )
    return joined([tidied(a, [C.trim], a), { target: { [b]: t.string }, steps: [quoted] }])
  }),
  'two normalisers of one field': inList((a, b, draw) =>
    joined([tidied(a, draw.pick([[C.lower], [C.trim, C.lower]]), b), tidied(a, [C.trim], a)]),
  ),
  'a rule on a field that is tidied': inList((a) => {
    const isUntidy = usingKeys({ a }, (source) => source[a] !== source[a].trim().toLowerCase())
    return joined([tidied(a, [C.trim, C.lower], a), { steps: [M.before(C.refine(isUntidy, 'rule'))] }])
  }),
  'P.firstOf, beside a required field': inList((a, b, draw) => {
    const [other, shown] = [draw.key('a'), draw.key('b')]
    return {
      source: { [a]: maybe(object({ mail: word, kind: word })), [other]: maybe(word) },
      target: { [b]: maybe(t.string), [shown]: maybe(t.string) },
      steps: [M.route(P.firstOf(at(a, 'mail'), other), b), M.route(at(a, 'kind'), shown)],
    }
  }),
}
