import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'

const auto = (source, target) => pipe(M.between(source, target), M.auto(), M.build)
const open = (fields, rest: t.Mixed = t.unknown) => t.intersection([fields, t.record(t.string, rest)])

describe('type & record', () => {
  const Snake = open(t.intersection([t.type({ id: t.number }), t.partial({ zip_code: t.string })]))
  const Camel = open(t.intersection([t.type({ id: t.number }), t.partial({ zipCode: t.string })]))
  const snake = { id: 1, zip_code: '9', colour: 'red' }
  const camel = { id: 1, zipCode: '9', colour: 'red' }

  it('keeps its unlisted keys under auto, at the root and in a field', () => {
    expect(auto(Snake, Camel).decode(snake)).toEqual(E.right(camel))
    expect(auto(t.type({ it: Snake }), t.type({ it: Camel })).decode({ it: snake })).toEqual(E.right({ it: camel }))
    expect(pipe(M.from(Snake), M.auto(), M.build).decode(snake)).toEqual(E.right(snake))
    expect(auto(Snake, t.record(t.string, t.unknown)).decode(snake)).toEqual(E.right(snake))
    expect(auto(t.record(t.string, t.unknown), Snake).decode(snake)).toEqual(E.right(snake))
  })

  it('keeps them on the way back and in a patch', () => {
    expect(M.reverse(auto(Snake, Camel)).right.map(camel)).toEqual(E.right(snake))
    expect(M.putBack(auto(Snake, Camel), snake)({ ...camel, colour: 'blue' })).toEqual(
      E.right({ ...snake, colour: 'blue' }),
    )
    expect(M.into(M.partial(auto(Snake, Camel)), camel)({ size: 2 })).toEqual(E.right({ ...camel, size: 2 }))
  })

  it('does not take them for a way back to a listed field', () => {
    expect(M.reverse(auto(Snake, open(t.type({ id: t.number })))).left).toMatchObject([{ source: ['zip_code'] }])
  })

  it('leaves them behind for a target that takes none, and never lets a listed field out among them', () => {
    expect(auto(Snake, t.type({ id: t.number })).decode(snake)).toEqual(E.right({ id: 1 }))
    expect(auto(Snake, open(t.type({ id: t.number }))).decode(snake)).toEqual(E.right({ id: 1, colour: 'red' }))
  })

  it('still needs a route to each listed field, and unlisted keys of a fitting type', () => {
    expect(M.verify(auto(Snake, open(t.type({ name: t.string })))).left[0].message).toMatch(/no route to name/)
    expect(M.verify(auto(Snake, open(t.type({ id: t.number }), t.number))).left[0].message).toMatch(/unlisted keys/)
  })

  it.each([
    [{ except: ['it.zip_code'] }, { id: 1, colour: 'red' }],
    [{ except: ['it.colour'] }, { id: 1, zip_code: '9' }],
    [{ only: ['it.id'] }, { id: 1 }],
  ])('is cut down by %j', (options, expected) => {
    const Holder = t.type({ it: Snake })
    expect(M.configure(options)(auto(Holder, Holder)).decode({ it: snake })).toEqual(E.right({ it: expected }))
    const atRoot = Object.fromEntries(Object.entries(options).map(([key, [path]]) => [key, [path.slice(3)]]))
    expect(M.configure(atRoot)(auto(Snake, Snake)).decode(snake)).toEqual(E.right(expected))
  })
})

describe('members that give one key different codecs', () => {
  const both = (a, b) =>
    pipe(M.from(t.intersection([t.type({ it: a }), t.type({ it: b })])), M.route('it', 'it'), M.build)

  it('give a value of both', () => {
    const results = [both(t.array(t.number), t.tuple([t.number])), both(t.tuple([t.number]), t.array(t.number))].map(
      (mapping) => mapping.decode({ it: [1, 2] }),
    )
    expect(results).toEqual([E.right({ it: [1] }), E.right({ it: [1] })])
    expect(both(T.NumberFromString, t.unknown).decode({ it: '1' })).toEqual(E.right({ it: 1 }))
  })

  it('or refuse the input', () => {
    expect(both(T.NumberFromString, t.string).decode({ it: '1' }).left).toMatchObject([
      { code: 'invalid_value', source: ['it'] },
    ])
  })
})
