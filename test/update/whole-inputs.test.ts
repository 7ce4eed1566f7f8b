import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { left, right } from '../support/results.js'
import { between, copy, follows, from, number, object, patching, string } from './support.js'

const Card = object({ by: t.literal('card') }, { holder: K.option(string) })
const Cash = t.type({ by: t.literal('cash'), coins: t.record(string, number) })
const Pay = t.union([Card, Cash])
const choice = M.firstOf(copy(Card), copy(Cash))
const passed = between(Pay, Pay, M.route(P.whole, P.whole))
const [card, cash] = [{ by: 'card' }, { by: 'cash', coins: { euro: 2 } }]

describe.each([
  ['a copy', pipe(passed, M.compose(choice))],
  ['a copy, with settings', pipe(passed, M.compose(pipe(choice, M.configure({ groups: ['open'] }))))],
  ['two copies', pipe(passed, M.compose(pipe(passed, M.compose(choice))))],
])('firstOf after %s', (_, mapping) => {
  it.each([card, cash])('is given what the codec fills in, over %j', (source) => follows(mapping, source, card, card))

  it('refuses a record with an undefined entry', () => {
    const result = patching(mapping, right(mapping.decode(cash)), { by: 'cash', coins: { cent: undefined } })
    expect(left(result)).toMatchObject([{ code: 'missing', source: ['coins', 'cent'] }])
  })
})

it('asks a patch for no field that the mapping before firstOf leaves unread', () => {
  const opened = between(t.type({ id: number, pay: Pay }), Pay, M.route('pay', P.whole))
  follows(pipe(opened, M.compose(choice)), { id: 1, pay: cash }, { pay: card }, { id: 1, pay: card })
})

it('gives firstOf the constants of the mapping before it', () => {
  const stamped = from(t.type({ n: number }), M.auto(), M.constant('web', 'via'))
  const either = M.firstOf(copy(object({ n: number }, { via: string })), copy(Cash))
  follows(pipe(stamped, M.compose(either)), { n: 1 }, { n: 2 }, { n: 2 })
})

describe('a nested firstOf', () => {
  const nesting = (codec) => from(t.type({ pay: codec }), M.route('pay', C.nested(choice), 'pay'))
  const mapping = nesting(Pay)

  it('is given what the outer codec fills in', () => follows(mapping, { pay: card }, { pay: card }, { pay: card }))

  it('refuses a record with an undefined entry', () => {
    const patch = { pay: { by: 'cash', coins: { cent: undefined } } }
    const result = patching(mapping, right(mapping.decode({ pay: cash })), patch)
    expect(left(result)).toMatchObject([{ code: 'missing', source: ['pay', 'coins', 'cent'] }])
  })

  it('needs no field that only the outer codec has', () => {
    const source = { pay: { ...cash, till: 1 } }
    follows(nesting(t.type({ ...Cash.props, till: number })), source, { pay: cash }, source)
  })
})
