import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { toProblem } from 'routelens/MappingError'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'

const over = (fields, ...steps) => pipe(M.from(t.type(fields)), ...steps, M.build)

describe("match's fallback", () => {
  const sold = over({ event: t.literal('sold'), n: t.number }, M.routes({ kind: 'event', count: 'n' }))
  const other = over({ event: t.string, at: t.number }, M.routes({ kind: 'event', time: 'at' }))
  const events = M.match('event', { sold }, { fallback: other })

  it('takes unknown tags, and no damaged known case', () => {
    for (const run of [events.decode, events.map]) {
      expect(right(run({ event: 'sold', n: 1, at: 2 }))).toEqual({ kind: 'sold', count: 1 })
      expect(right(run({ event: 'lent', n: 1, at: 2 }))).toEqual({ kind: 'lent', time: 2 })
      expect(faults(run({ event: 'sold', n: 'x', at: 2 }))).toEqual(['invalid_type n -> count'])
    }
  })

  it('takes no damaged known case when it is nested either', () => {
    const Loose = t.union([
      t.type({ event: t.literal('sold'), n: t.number }),
      t.type({ event: t.string, at: t.number }),
    ])
    const all = over({ all: t.array(Loose) }, M.route('all', C.each(C.nested(events)), 'all'))
    expect(faults(all.decode({ all: [{ event: 'sold', at: 2 }] }))).toEqual(['missing all.0.n -> all.0.count'])
  })

  it('judges an input with no tag by its own codec', () => {
    expect(faults(events.decode({ at: 2 }))).toEqual(['missing event -> kind'])
    const anything = M.match('event', { sold }, { fallback: M.custom(t.unknown, t.string, () => E.right('?')) })
    expect([{}, { event: {} }, 7].map((input) => right(anything.decode(input)))).toEqual(['?', '?', '?'])
  })

  it('is in the lineage and the JSON Schema', () => {
    expect(Lineage.sourcesOf(events, 'time')).toEqual([['at']])
    expect(Lineage.routes(events).at(-1).conditions).toEqual([{ kind: 'fallback', source: ['event'] }])
    expect(Lineage.toTable(events)).toContain('any other event')
    expect(JSON.stringify(right(M.toJsonSchema(events)).output)).toContain('"time"')
  })

  it('has a way back where the target keeps the tag', () => {
    expect(right(right(M.reverse(events)).map({ kind: 'lent', time: 2 }))).toEqual({ event: 'lent', at: 2 })
    expect(right(right(M.reverse(events)).map({ kind: 'sold', count: 1 }))).toEqual({ event: 'sold', n: 1 })
    const lowered = over({ event: t.string }, M.route('event', C.lower, 'kind'))
    expect(left(M.reverse(M.match('event', { sold }, { fallback: lowered })))[0].message).toContain('the fallback')
    const original = { event: 'lent', at: 2, hidden: true }
    expect(right(M.putBack(events, original)({ kind: 'lent', time: 3 }))).toEqual({ ...original, at: 3 })
  })

  it('is patched', () => {
    const patching = M.into(M.partial(events), { kind: 'lent', time: 2 })
    expect(right(patching({ event: 'lent', at: 3 }))).toEqual({ kind: 'lent', time: 3 })
    expect(right(M.partial(events).decode({ event: 'lent' }))).toEqual({ kind: 'lent' })
  })

  it('must be a mapping, under that name', () => {
    expect(left(M.verify(M.match('event', { sold }, { fallback: 1 })))[0].message).toContain('a built mapping')
    expect(left(M.verify(M.match('event', { sold }, { fallbak: other })))[0].message).toContain('"fallback"?')
  })
})

describe('firstOf', () => {
  const plain = over({ id: t.number }, M.route('id', 'id'))
  const broken = () => {
    throw new Error('bug')
  }
  const loading = (options) =>
    pipe(
      M.from(t.type({ id: t.number })),
      A.load('id', A.source({ name: 'people', codec: t.string, ...options }), 'name'),
      A.build,
    )

  it('does not take an exception for a mismatch, at any depth', () => {
    const throwing = over({ id: t.number }, M.route('id', C.map(broken), 'id'))
    expect(faults(M.firstOf(throwing, plain).decode({ id: 1 }))).toEqual(['threw id -> id'])
    expect(faults(M.firstOf(M.firstOf(throwing), plain).decode({ id: 1 }))).toEqual(['threw id -> id'])
  })

  it('moves on from an option that does not fit, whatever else went wrong in it', () => {
    const unfit = over({ id: t.number, name: t.string }, M.route('id', C.map(broken), 'id'))
    expect(right(M.firstOf(unfit, plain).decode({ id: 1 }))).toEqual({ id: 1 })
  })

  it.each([
    [502, { load: () => TE.left('down') }],
    [504, { load: () => () => new Promise(() => undefined), timeout: 1 }],
  ])('reports an outage as %i', async (status, options) => {
    const result = await A.build(M.firstOf(loading(options), plain)).decode({ id: 1 })()
    expect(toProblem(left(result)).status).toBe(status)
  })

  it("does not blame the caller for a source's bad answer", async () => {
    const mapping = A.build(M.firstOf(loading({ load: () => TE.right(0) }), over({ key: t.string })))
    expect(toProblem(left(await mapping.decode({ id: 1 })())).status).toBe(502)
  })
})
