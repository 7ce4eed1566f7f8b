import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { left } from '../../support/results.js'
import { from, mapping, size } from '../support.js'
import { label, Label, lost, returns, there, toLabel, toName } from './support.js'

const { string, number } = t

describe('what reverse would lose', () => {
  const Source = t.intersection([
    t.type({ id: number, title: string, user: Label, labels: t.array(Label) }),
    t.partial({ note: string }),
  ])
  const lossy = mapping(
    M.from(Source),
    M.route('title', size, 'length'),
    M.route('user.label_name', 'by'),
    M.route('labels', C.each(C.nested(toName)), 'tags'),
  )

  it('names each field, and the check point that loses it', () => {
    expect(lost(lossy).sort()).toEqual(['id', 'labels.*.label_id', 'note', 'title -> length', 'user.label_id'])
    expect(left(M.reverse(lossy)).find(({ target }) => target).message).toBe(
      'cannot be restored: the check point size has no inverse',
    )
  })

  it('is supplied by fill', () => {
    const fill = (draft) =>
      pipe(
        draft,
        M.compute((view) => view.tags.length, 'id'),
        M.route(
          'length',
          C.map((n) => '?'.repeat(n)),
          'title',
        ),
        M.constant(1, 'user.label_id'),
        M.constant(1, 'labels.*.label_id'),
        M.ignore('note'),
      )
    const wire = { id: 2, title: '??', user: label, labels: [label, label] }
    expect(there(lossy, wire, fill)).toStrictEqual(wire)
  })

  it('lets fill beat an inverted route, and reports a faulty one', () => {
    expect(there(toLabel, label, M.constant(9, 'label_id'))).toEqual({ ...label, label_id: 9 })
    for (const fill of [M.constant(1, 'label_di'), M.ignore('label_id'), 7])
      expect(left(M.reverse(toName, fill))[0].code).toBe('invalid_mapping')
    for (const not of [null, {}, M.build(M.between(Label, Label))])
      expect(left(M.reverse(not))[0].code).toBe('invalid_mapping')
  })

  it('counts what the target strips or overrides', () => {
    const narrow = mapping(
      M.between(t.type({ l: t.array(Label) }), t.type({ l: t.array(t.type({ label_id: number })) })),
      M.route('l', 'l'),
    )
    expect(lost(narrow)).toEqual(['l.*.label_name'])
    expect(lost(from({ l: Label }, M.route('l', 'x'), M.constant(0, 'x.label_id')))).toEqual([
      'l.label_id -> x.label_id',
    ])
    expect(lost(M.configure({ except: ['id'] })(toLabel))).toEqual(['label_id'])
  })

  it('counts the rest of a list, a many-to-one table and a value that is spread over a list', () => {
    expect(lost(from({ a: t.array(string) }, M.route('a.0', 'b')))).toEqual(['a'])
    expect(left(M.reverse(from({ a: t.array(string) }, M.route('a.0', 'b'))))[0].message).toContain('only some')
    expect(lost(from({ a: string }, M.route('a', C.lookup({ x: 1, y: 1 }), 'b')))).toEqual(['a -> b'])
    expect(lost(from({ a: t.array(string), c: string }, M.route('a', 'l.*.a'), M.route('c', 'l.*.c')))).toEqual([
      'c -> l.*.c',
    ])
  })

  it('counts conditional routes, and grouped ones unless their group is configured', () => {
    expect(
      lost(
        from(
          { a: string },
          M.when(() => true, M.route('a', 'b')),
        ),
      ),
    ).toEqual(['a -> b'])
    const grouped = from({ a: string }, M.group('admin', M.route('a', 'b')))
    expect(lost(grouped)).toEqual(['a -> b'])
    returns(M.configure({ groups: 'admin' })(grouped), { a: 'x' })
  })
})

describe('a mapping with no source codec, inside one that has one', () => {
  const Name = t.type({ name: string })
  const open = mapping(M.to(Name), M.route('user.login', 'name'))
  const composed = M.compose(mapping(M.between(Name, Name), M.auto()))(open)
  const User = t.type({ login: string })

  it.each([
    ['required', t.type({ id: number })],
    ['optional', t.partial({ id: number })],
  ])('leaves a %s field to the route that reads it', (_, Id) => {
    const Source = t.intersection([Id, t.type({ user: User })])
    const Target = t.intersection([Id, t.type({ by: Name })])
    const forth = mapping(M.between(Source, Target), M.route('id', 'id'), M.include(composed, { to: 'by' }))
    returns(forth, { id: 1, user: { login: 'ada' } })
  })

  it('loses a required field that it does not read, and does without an optional one', () => {
    const around = (user) => from({ a: t.type({ user }) }, M.route('a', C.nested(open), 'b'))
    expect(lost(around(t.type({ login: string, id: number })))).toEqual(['a.user.id'])
    returns(around(t.intersection([User, t.partial({ id: number })])), { a: { user: { login: 'ada' } } })
  })
})
