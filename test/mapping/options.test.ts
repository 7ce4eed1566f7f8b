import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

const Source = t.type({ id: t.number, mail: t.string, home: t.type({ city: t.string, zip: t.string }) })
const Target = t.intersection([
  t.type({ id: t.number, home: t.type({ city: t.string, zip: t.string }) }),
  t.partial({ mail: t.string, viewer: t.string }),
])
const input = frozen({ id: 1, mail: 'm', home: { city: 'c', zip: 'z' } })
const base = { id: 1, home: input.home }
const user = pipe(
  M.between(Source, Target),
  M.context(),
  M.routes({ id: 'id', home: 'home' }),
  M.group(['admin', 'self'], M.route('mail', 'mail')),
  M.when(
    (_, context) => context !== undefined,
    M.compute((_, context) => context.name, 'viewer'),
  ),
  M.build,
)

const Box = t.type({ user: Source })
const settings = {
  alone: [user, (value) => value],
  nested: [pipe(M.from(Box), M.route('user', C.nested(user), []), M.build), (value) => ({ user: value })],
  included: [pipe(M.from(Box), M.include(user, { from: 'user' }), M.build), (value) => ({ user: value })],
  composed: [pipe(M.from(Source), M.auto(), M.build, M.compose(user)), (value) => value],
}

describe.each(Object.entries(settings))('options reach a mapping that is %s', (_, [mapping, wrap]) => {
  const under = (options, value = input) => M.configure(options)(mapping).decode(wrap(value))

  it('groups add fields', () => {
    expect([{}, { groups: ['other'] }, { groups: ['self'] }].map((options) => right(under(options)))).toStrictEqual([
      base,
      base,
      { ...base, mail: 'm' },
    ])
  })

  it('the context is there for conditions and computed fields', () => {
    expect(right(under({ context: { name: 'v' } }))).toEqual({ ...base, viewer: 'v' })
  })

  it('`only` and `except` choose fields at any depth, and the source is still checked whole', () => {
    expect(right(under({ only: ['id', 'home.zip'] }))).toStrictEqual({ id: 1, home: { zip: 'z' } })
    expect(right(under({ except: ['id', 'home.zip'] }))).toStrictEqual({ home: { city: 'c' } })
    expect(left(under({ only: ['id'] }, { ...input, mail: 1 }))).toHaveLength(1)
    expect(left(under({ only: ['idd'] }))[0].message).toContain('did you mean "id"')
  })
})

describe('configure', () => {
  it('leaves the original, and adds to earlier options', () => {
    const both = pipe(user, M.configure({ groups: ['admin'] }), M.configure({ context: { name: 'v' } }))
    expect([right(both.decode(input)), right(user.decode(input))]).toEqual([{ ...base, mail: 'm', viewer: 'v' }, base])
  })

  it('keeps the context of a nested mapping that has its own', () => {
    const outer = pipe(
      M.from(Box),
      M.route('user', C.nested(M.configure({ context: { name: 'inner' } })(user)), 'user'),
      M.compute((_, { name }) => name, 'viewer'),
      M.build,
    )
    expect(right(M.configure({ context: { name: 'outer' } })(outer).decode({ user: input }))).toMatchObject({
      user: { viewer: 'inner' },
      viewer: 'outer',
    })
  })

  it('does not run a route that `except` leaves out', () => {
    const mapping = pipe(M.from(Source), M.route('id', 'id'), M.route('mail', C.email, 'mail'), M.build)
    expect(right(M.configure({ except: ['mail'] })(mapping).decode(input))).toEqual({ id: 1 })
  })

  it('leaves out a field below a value that no codec describes', () => {
    const Loose = t.type({
      any: t.unknown,
      byName: t.record(t.string, t.type({ a: t.number, b: t.number })),
      list: t.array(t.number),
    })
    const mapping = pipe(
      M.from(Loose),
      M.auto(),
      M.compute(({ any }) => ({ ...any }), 'copy'),
      M.build,
    )
    const pair = { a: 1, b: 2 }
    const under = (options) =>
      right(M.configure(options)(mapping).decode(frozen({ any: pair, byName: { x: pair, y: pair }, list: [1, 2] })))
    expect(under({ except: ['any.a', 'copy.b', 'byName.x.a', 'list.0'] })).toStrictEqual({
      any: { b: 2 },
      copy: { a: 1 },
      byName: { x: { b: 2 }, y: pair },
      list: [2],
    })
    expect(under({ only: ['copy.b', 'byName.x'] })).toStrictEqual({ copy: { b: 2 }, byName: { x: pair } })
  })

  it('keeps a grouped field from discovered and inherited routes', () => {
    const secret = M.group('admin', M.route('mail', 'mail'))
    const all = pipe(M.from(Source), M.auto(), M.build)
    for (const draft of [
      M.auto()(M.from(Source)),
      M.extend(all),
      pipe(M.between(Source, Target), M.auto(), M.ignore('viewer')),
    ]) {
      const mapping = M.build(secret(draft))
      expect([[], ['admin']].map((groups) => right(M.configure({ groups })(mapping).decode(input)))).toStrictEqual([
        base,
        input,
      ])
    }
    const zipped = pipe(M.extend(all), M.group('admin', M.route('home.zip', 'home.zip')), M.build)
    expect(right(zipped.decode(input)).home).toStrictEqual({ city: 'c' })
    expect(faults(M.verify(pipe(M.extend(all), M.group('admin', M.strict), M.build)))).toEqual(['invalid_mapping'])
  })

  it('generates code once for all contexts, and never with `compile: false`', () => {
    const original = globalThis.Function
    let generated = 0
    const fresh = () => M.build(M.extend(user))
    const [compiled, interpreted] = [fresh(), fresh()]
    compiled.decode(input)
    globalThis.Function = new Proxy(original, {
      construct: (target, args) => (generated++, Reflect.construct(target, args)),
    })
    try {
      for (const name of 'abc')
        expect(right(M.configure({ context: { name }, groups: [name] })(compiled).decode(input)).viewer).toBe(name)
      const plain = M.configure({ compile: false })(interpreted)
      for (const run of [
        plain.decode,
        M.partial(plain).decode,
        M.compose(pipe(M.from(Target), M.auto(), M.build))(plain).decode,
        M.into(plain, base),
      ])
        right(run(input))
    } finally {
      globalThis.Function = original
    }
    expect(generated).toBe(0)
  })

  it('stops at the limit of errors, and says so', () => {
    const numbers = M.custom(t.array(t.number), t.unknown, E.right)
    const codes = (mapping, length) => left(mapping.decode(Array(length).fill(''))).map(({ code }) => code)
    expect(codes(numbers, 100)).toEqual(Array(100).fill('invalid_type'))
    expect(codes(numbers, 1000)).toEqual([...Array(100).fill('invalid_type'), 'too_many_errors'])
    expect(codes(M.configure({ limits: { errors: 2 } })(numbers), 9)).toEqual([
      'invalid_type',
      'invalid_type',
      'too_many_errors',
    ])
  })
})

describe('hooks', () => {
  const Span = t.type({ from_day: t.number, to_day: t.number })
  const span = (...steps) =>
    pipe(M.between(Span, t.type({ fromDay: t.number, toDay: t.number })), M.auto(), ...steps, M.build)
  const ordered = M.after(
    C.refine(({ fromDay, toDay }) => fromDay <= toDay, { message: 'is before the start', path: ['toDay'] }),
  )

  it('run in order, around the routes', () => {
    const add = (key, n) => C.map((object) => ({ ...object, [key]: object[key] * 10 + n }))
    expect(
      right(
        span(
          M.after(add('toDay', 3)),
          M.before(add('to_day', 1)),
          M.before(add('to_day', 2)),
          M.after(add('toDay', 4)),
        ).decode({ from_day: 0, to_day: 0 }),
      ).toDay,
    ).toBe(1234)
  })

  it('name a field on both sides, also when nested', () => {
    const bad = { from_day: 2, to_day: 1 }
    expect(faults(span(ordered).decode(bad))).toEqual(['invalid_value to_day -> toDay'])
    const outer = pipe(
      M.from(t.type({ spans: t.array(Span) })),
      M.route('spans', C.each(C.nested(span(ordered))), 'all'),
      M.build,
    )
    expect(faults(outer.decode({ spans: [bad] }))).toEqual(['invalid_value spans.0.to_day -> all.0.toDay'])
    expect(faults(span(M.before(() => E.left({ message: 'no', path: ['to_day'] }))).decode(bad))).toEqual([
      'invalid_value to_day -> toDay',
    ])
  })

  it('have what they give checked and stripped', () => {
    const input = { from_day: 1, to_day: 2 }
    expect(faults(span(M.after(C.map((target) => ({ ...target, toDay: '' })))).decode(input))).toEqual([
      'invalid_target to_day -> toDay',
    ])
    expect(faults(span(M.before(C.map(() => ({ from_day: 1 })))).decode(input))).toEqual(['missing to_day -> toDay'])
    expect(right(span(M.after(C.map((target) => ({ ...target, password: 'x' })))).decode(input))).toStrictEqual({
      fromDay: 1,
      toDay: 2,
    })
  })

  it('can be conditional, and see the whole target under `only`', () => {
    const bad = { from_day: 2, to_day: 1 }
    const mapping = span(M.group('checked', ordered))
    expect(
      [{}, { groups: ['checked'] }, { groups: ['checked'], only: ['fromDay'] }].map(
        (options) => M.configure(options)(mapping).decode(bad)._tag,
      ),
    ).toEqual(['Right', 'Left', 'Left'])
  })
})
