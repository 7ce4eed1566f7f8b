import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../../support/results.js'
import { from, ISO, mapping, size } from '../support.js'
import { back, label, Label, lost, toLabel, toName } from './support.js'

const { string, number } = t

describe('patches on the way back', () => {
  const props = {
    name: K.nullable(string),
    at: K.nullable(K.isoDate),
    user: Label,
    labels: t.array(Label),
    m: K.nullable(t.type({ title: string })),
    v: t.literal(1),
  }
  const steps = [
    M.routes({ n: 'name', when: 'at' }),
    M.route('user', C.nested(toLabel), 'by'),
    M.route('labels', C.each(C.nested(toLabel)), 'tags'),
    M.route('m.title', C.orElse(null), 'title'),
  ]
  const forth = from(props, ...steps)

  it.each([
    [{}, {}],
    [{ n: null }, { name: null }],
    [{ when: new Date(ISO) }, { at: ISO }],
    [
      { when: null, by: { id: 2 } },
      { at: null, user: { label_id: 2 } },
    ],
    [{ tags: [{ name: 'bug', id: 1 }] }, { labels: [label] }],
    [{ title: 'x' }, { m: { title: 'x' } }],
    [{ title: null }, { m: null }],
  ])('translates %j in either order, and forth again', (patch, wire) => {
    expect(right(back(M.partial(forth)).map(patch))).toStrictEqual(wire)
    expect(right(M.partial(back(forth)).map(patch))).toStrictEqual(wire)
    expect(right(M.partial(forth).decode(wire))).toStrictEqual(patch)
  })

  it('does not count unread fields, except in lists, which are replaced whole', () => {
    expect(right(back(M.partial(toName)).map({ name: 'x' }))).toStrictEqual({ label_name: 'x' })
    expect(lost(M.partial(from({ l: t.array(Label) }, M.route('l', C.each(C.nested(toName)), 'l'))))).toEqual([
      'l.*.label_id',
    ])
    expect(lost(M.partial(from({ a: string }, M.route('a', size, 'n'))))).toEqual(['a -> n'])
  })

  it('drops the constants of a fill, whatever the mapping is made of', () => {
    const composed = pipe(toName, M.compose(from({ name: string }, M.auto())))
    for (const one of [toName, composed]) {
      const fill = M.constant(1, 'label_id')
      for (const patches of [back(M.partial(one), fill), M.partial(back(one, fill))])
        expect(right(patches.map({ name: 'x' }))).toStrictEqual({ label_name: 'x' })
    }
  })

  it('takes a change from whichever field shows its source field', () => {
    const twice = from({ n: number }, M.route('n', 'count'), M.route('n', C.toText, 'text'))
    for (const patches of [back(M.partial(twice)), M.partial(back(twice))]) {
      expect(right(patches.map({ text: '2' }))).toStrictEqual({ n: 2 })
      expect(right(patches.map({ count: 3 }))).toStrictEqual({ n: 3 })
      expect(right(patches.map({}))).toStrictEqual({})
    }
  })

  it('refuses a null that the source cannot say', () => {
    const optional = mapping(M.from(t.partial({ a: string })), M.route('a', C.orElse(null), 'b'))
    expect(faults(back(M.partial(optional)).map({ b: null }))).toEqual(['invalid_target b -> a'])
  })

  it('goes through compositions and selections, and keeps the tag of a match', () => {
    const composed = pipe(toLabel, M.compose(from({ name: string }, M.route('name', 'text'))))
    expect(right(back(M.partial(composed)).map({ text: 'x' }))).toStrictEqual({ label_name: 'x' })
    const selected = M.configure({ only: ['id'] })(M.partial(toLabel))
    expect(right(back(selected).map({ id: 1, name: 'x' }))).toStrictEqual({ label_id: 1 })
    const side = (kind) =>
      from(
        { kind: t.literal(kind), a: string, b: string },
        M.routes({ x: 'a', y: 'b' }),
        M.constant(kind.toUpperCase(), 'type'),
      )
    const either = M.match('kind', { l: side('l'), r: side('r') })
    expect(right(back(M.partial(either)).map({ type: 'R', x: '1' }))).toStrictEqual({ kind: 'r', a: '1' })
    expect(right(M.partial(back(either)).map({ type: 'R', x: '1' }))).toStrictEqual({ kind: 'r', a: '1' })
  })
})
