import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { left, right } from '../../support/results.js'
import { field, from, mapping } from '../support.js'

const { string, number, boolean } = t

describe('a field that was not edited', () => {
  it('does not go with an object that the edit removes', () => {
    const Source = t.partial({ work: t.type({ mail: string, kind: string }), mail: string })
    const original = { work: { mail: 'a', kind: 'desk' }, mail: 'b' }
    const forth = mapping(M.from(Source), M.route(P.firstOf('work.mail', 'mail'), 'to'), M.route('work.kind', 'kind'))
    const result = M.putBack(forth, original)({ to: 'a' })
    expect(left(result)).toMatchObject([{ code: 'irreversible', target: ['kind'] }])

    const rows = field(
      t.array(t.type({ id: number, row: Source })),
      C.each(C.nested(from({ id: number, row: Source }, M.route('id', 'id'), M.route('row', C.nested(forth), 'row')))),
    )
    const a = [
      { id: 1, row: original },
      { id: 2, row: {} },
    ]
    const moved = M.putBack(rows, { a })({ b: [a[1], { id: 1, row: { to: 'a' } }] })
    expect(left(moved)).toMatchObject([{ code: 'irreversible', target: ['b', 1, 'row', 'kind'] }])
  })

  it('does not stay behind when its row moves', () => {
    const inner = field(t.record(string, number), C.entries)
    const forth = M.custom(
      t.type({ a: t.record(string, number) }),
      t.type({ b: t.array(t.type({ key: string, value: number })) }),
      C.nested(inner),
    )
    const b = [
      { key: 'y', value: 0 },
      { key: 'x', value: 0 },
    ]
    expect(right(forth.decode(right(M.putBack(forth, { a: { x: 1, y: 2 } })({ b }))))).toEqual({ b })
  })

  it('stays where it is when another column of a fragment with a rule changes', () => {
    const Source = t.type({ rows: t.array(t.type({ who: string, role: string })) })
    const Target = t.type({ names: t.array(string), roles: t.array(string) })
    const fragment = mapping(
      M.between(Source, Target),
      M.routes({ names: 'rows.*.who', roles: 'rows.*.role' }),
      M.before(C.refine(({ rows }) => rows.length > 0, 'is empty')),
    )
    const forth = mapping(M.between(Source, Target), M.include(fragment))
    const row = (who, role) => ({ who, role })
    const put = M.putBack(forth, { rows: [row('Ida', 'cook'), row('Max', 'host')] })
    expect(right(put({ names: ['Ida', 'Max'], roles: ['host', 'cook'] }))).toEqual({
      rows: [row('Ida', 'host'), row('Max', 'cook')],
    })
  })

  it.each([
    ['it shows the same source field', [M.route('n', C.toText, 'other')], '2'],
    ['it is computed', [M.compute(({ n }) => n * 2, 'other')], 4],
    [
      'a condition chooses its route',
      [M.when(({ n }) => n > 1, M.route('on', 'other')), M.route('off', 'other')],
      true,
    ],
  ])('follows the edit if %s', (_, steps, other) => {
    const forth = from({ n: number, on: boolean, off: boolean }, M.route('n', 'n'), ...steps)
    const original = { n: 1, on: true, off: false }
    const written = right(M.putBack(forth, original)({ ...right(forth.decode(original)), n: 2 }))
    expect(right(forth.decode(written))).toEqual({ n: 2, other })
  })
})

it('keeps an object that an unedited field is read from, also where a hook may change any field', () => {
  const Source = t.partial({ work: t.type({ mail: string, kind: string }), mail: string })
  const steps = [M.route(P.firstOf('work.mail', 'mail'), 'to'), M.route('work.kind', 'kind')]
  const forth = mapping(M.from(Source), ...steps, M.after(C.map((target) => ({ ...target }))))
  const result = M.putBack(forth, { work: { mail: 'a', kind: 'desk' } })({ to: 'a' })
  expect(left(result)).toMatchObject([{ code: 'irreversible', target: ['kind'] }])
})
