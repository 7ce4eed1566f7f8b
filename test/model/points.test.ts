import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

import fc from 'fast-check'
import * as O from 'fp-ts/lib/Option.js'
import * as RA from 'fp-ts/lib/ReadonlyArray.js'
import * as Classic from 'monocle-ts'
import * as L from 'monocle-ts/lib/Lens.js'
import * as Op from 'monocle-ts/lib/Optional.js'
import * as P from 'routelens/Point'

describe('paths as optics', () => {
  const key = fc.constantFrom('a', 'b', '__proto__', 'constructor', 'a.b', 0, 1)
  const value = fc.jsonValue({ maxDepth: 2 })
  // A document that has the path, with other things beside each step of it.
  const cases = fc.tuple(fc.array(key, { minLength: 1, maxLength: 4 }), value, value).map(([path, leaf, other]) => ({
    path,
    whole: frozen(
      path.reduceRight(
        (inner, step) => (typeof step === 'number' ? [other, other].with(step, inner) : { other, [step]: inner }),
        leaf,
      ),
    ),
  }))

  it('a lens obeys the three laws', () => {
    fc.assert(
      fc.property(cases, value, value, ({ path, whole }, a, b) => {
        const { get, set } = P.lens(path)
        expect(get(set(a)(whole))).toBe(a)
        expect(set(get(whole))(whole)).toBe(whole)
        expect(JSON.stringify(set(b)(set(a)(whole)))).toBe(JSON.stringify(set(b)(whole)))
        expect(Object.getPrototypeOf(set(a)(whole))).toBe(Object.getPrototypeOf(whole))
      }),
    )
  })

  it('an optional obeys them too, where the path may lead nowhere', () => {
    fc.assert(
      fc.property(cases, cases, value, value, ({ path, whole: has }, { whole: other }, a, b) => {
        const { getOption, set } = P.optional(path)
        for (const whole of [has, other]) {
          expect(getOption(set(a)(whole))).toEqual(O.map(() => a)(getOption(whole)))
          expect(
            O.match(
              () => whole,
              (found) => set(found)(whole),
            )(getOption(whole)),
          ).toBe(whole)
          expect(JSON.stringify(set(b)(set(a)(whole)))).toBe(JSON.stringify(set(b)(whole)))
        }
      }),
    )
  })

  it('compose with monocle-ts, keep prototypes, and read lists by wildcard', () => {
    class Box {}
    const box = Object.assign(new Box(), { inner: { n: 1 }, items: [{ n: 1, m: 1 }] })
    expect(
      pipe(
        P.lens('inner'),
        L.prop('n'),
        L.modify((n) => n + 1),
      )(box),
    ).toStrictEqual(Object.assign(new Box(), box, { inner: { n: 2 } }))
    expect([P.lens('items.*.n').get(box), P.lens('items.*.n').set([5])(box).items]).toEqual([[1], [{ n: 5, m: 1 }]])
  })

  it('give a route their path', () => {
    const mapping = pipe(
      M.between(t.type({ a: t.type({ b: t.string }) }), t.type({ c: t.number })),
      M.route(P.lens('a.b'), C.toInt, P.optional('c')),
      M.build,
    )
    expect(faults(mapping.decode({ a: { b: 'x' } }))).toEqual(['invalid_value a.b -> c'])
  })
})

describe("users' optics", () => {
  const Source = t.type({ user: t.type({ login: t.string }), tags: t.array(t.string) })
  const input = frozen({ user: { login: 'ada' }, tags: ['a', 'b'] })
  const tags = pipe(L.id(), L.prop('tags'))

  it.each([
    ['a pipeable Lens', pipe(L.id(), L.prop('user'), L.prop('login')), 'ada'],
    ['a classic Lens', Classic.Lens.fromPath()(['user', 'login']), 'ada'],
    ['an Optional', pipe(tags, L.asOptional, Op.index(1)), 'b'],
    ['an Optional that finds nothing', pipe(tags, L.asOptional, Op.index(5)), undefined],
    [
      'a Prism',
      new Classic.Prism(
        (source) => O.some(source.tags.length),
        () => input,
      ),
      2,
    ],
    [
      'an Iso',
      new Classic.Iso(
        (source) => source.user.login,
        () => input,
      ),
      'ada',
    ],
    ['a pipeable Traversal', pipe(tags, L.traverse(RA.Traversable)), ['a', 'b']],
    [
      'a classic Traversal',
      Classic.Lens.fromProp()('tags').composeTraversal(Classic.fromTraversable(RA.Traversable)()),
      ['a', 'b'],
    ],
  ])('%s reads', (_, optic, expected) => {
    expect(right(pipe(M.from(Source), M.route(optic, 'value'), M.build).decode(input)).value).toEqual(expected)
  })

  const Target = t.type({ author: t.type({ name: t.string, id: t.number }), tags: t.array(t.string) })
  const name = pipe(L.id(), L.prop('author'), L.prop('name'))
  const writing = (...steps) =>
    pipe(M.between(Source, Target), ...steps, M.route('tags', 'tags'), M.build).decode(input)

  it('write on the target so far, with its parents in place', () => {
    const id = Classic.Lens.fromPath()(['author', 'id'])
    expect(
      right(
        writing(
          M.route('user.login', name),
          M.constant(1, id),
          M.constant('x', pipe(tags, L.traverse(RA.Traversable))),
        ),
      ),
    ).toEqual({ author: { name: 'ada', id: 1 }, tags: ['x', 'x'] })
  })

  it('leave the verdict to the target codec, unless they are paths', () => {
    const shouting = pipe(
      name,
      L.imap(String, (text) => text.toUpperCase()),
    )
    expect(faults(writing(M.route('user.login', shouting)))).toEqual(['invalid_target -> author.id'])
    expect(faults(writing(M.route('user.login', name)))).toEqual(['invalid_mapping -> author.id'])
  })

  it('may throw', () => {
    const broken = {
      get: () => {
        throw new Error('no')
      },
      set: () => {
        throw new Error('no')
      },
    }
    for (const step of [M.route(broken, name), M.route('user.login', broken)])
      expect(left(writing(step, M.constant(1, 'author.id'))).map(({ code }) => code)).toEqual(['threw'])
  })
})

it('firstOf reads an id from a field that holds an id or an object', () => {
  const Source = t.type({ owner: t.union([t.string, t.type({ id: t.string })]) })
  const toOwner = pipe(
    M.between(Source, t.type({ owner: t.string })),
    M.route(P.firstOf('owner.id', 'owner'), 'owner'),
    M.build,
  )
  expect(right(toOwner.decode({ owner: 'u1' }))).toEqual({ owner: 'u1' })
  expect(right(toOwner.decode({ owner: { id: 'u2' } }))).toEqual({ owner: 'u2' })
})
