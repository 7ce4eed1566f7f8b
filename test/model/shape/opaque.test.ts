// Undeclared keys under codecs that hide what they are made of.
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as Ord from 'fp-ts/lib/Ord.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'

const field = (codec) => t.type({ it: codec })
const auto = (source, target, ...steps) => pipe(M.between(field(source), field(target)), M.auto(), ...steps, M.build)
const same = (value) => value
const listed = (value) => [value]
const lenient = (codec) => T.withFallback(T.optionFromNullable(codec), O.none)
const enveloped = (codec) =>
  new t.Type(
    'Enveloped',
    codec.is,
    (wire, context) => E.map(({ data }) => data)(t.type({ data: codec }).validate(wire, context)),
    (value) => ({ data: codec.encode(value) }),
  )
const refusal = [{ code: 'invalid_mapping', message: expect.stringMatching(/cannot see into the codec .+K\.like/) }]

describe.each([
  ['required', t.type({ name: t.string })],
  ['optional', t.partial({ name: t.string })],
])('an object of %s fields', (_, Member) => {
  describe.each([
    ['withFallback around an Option', lenient, same, O.some],
    ['withMessage around an Option', (codec) => T.withMessage(T.optionFromNullable(codec), () => 'no'), same, O.some],
    [
      'withFallback around a non-empty list',
      (codec) => T.withFallback(T.nonEmptyArray(codec), [{ name: '' }]),
      listed,
      listed,
    ],
    [
      'withFallback around a Set',
      (codec) => T.withFallback(T.setFromArray(codec, Ord.trivial), new Set()),
      listed,
      (one) => new Set([one]),
    ],
    ['fromRefinement', (codec) => T.fromRefinement('Guarded', codec.is), same, same],
    ['a nullable fromRefinement', (codec) => K.nullable(T.fromRefinement('Guarded', codec.is)), same, same],
    ['an envelope', enveloped, (data) => ({ data }), same],
  ])('under %s', (_, wrap, wire, decoded) => {
    const codec = wrap(Member)
    const clean = { it: wire(Object.freeze({ name: 'Uma' })) }
    const stray = { it: wire(Object.freeze({ name: 'Uma', hash: 'x' })) }
    const expected = E.right({ it: decoded({ name: 'Uma' }) })

    it.each([
      ['one codec at both ends', auto(codec, codec)],
      ['no target codec', pipe(M.from(field(codec)), M.auto(), M.build)],
      ['no source codec', pipe(M.to(field(codec)), M.route('it', 'it'), M.build)],
      ['a target that takes anything', auto(codec, t.unknown)],
      ['a source that declares it', auto(wrap(t.intersection([Member, t.partial({ hash: t.string })])), codec)],
    ])('lets no undeclared key out with %s', (_, mapping) => {
      expect(mapping.decode(clean)).toEqual(expected)
      expect(mapping.decode(stray).left).toMatchObject(refusal)
    })

    it('may have undeclared keys that do not reach the result', () => {
      const mapping = pipe(M.from(field(codec)), M.route('it', C.map(Boolean), 'it'), M.build)
      expect(mapping.decode(stray)).toEqual(E.right({ it: true }))
    })

    it("has them refused by strict, as the caller's error", () => {
      expect(auto(codec, codec, M.strict).decode(clean)).toEqual(expected)
      const [error, ...others] = auto(codec, codec, M.strict).decode(stray).left
      expect([error.code, error.source.at(-1), others]).toEqual(['unknown_key', 'hash', []])
    })
  })
})

const Member = t.type({ name: t.string })

it('an update keeps the undeclared keys of the stored target, and lets none of a patch in', () => {
  const Row = t.type({ it: lenient(Member), n: t.number })
  const stored = { it: O.some({ name: 'Uma', own: 1 }), n: 1 }
  const update = M.into(M.partial(pipe(M.between(Row, Row), M.auto(), M.build)), stored)
  expect(update({ n: 2 })).toEqual(E.right({ ...stored, n: 2 }))
  expect(update({ it: { name: 'Eva', hash: 'x' } }).left).toMatchObject(refusal)
})

it('K.like is the fix', () => {
  const told = K.like(lenient(Member), T.option(Member))
  expect(auto(told, told).decode({ it: { name: 'Uma', hash: 'x' } })).toEqual(E.right({ it: O.some({ name: 'Uma' }) }))
})

const guarded = (codec) => T.fromRefinement('Guarded', codec.is)

it('an optional field that auto would have renamed is not lost, and the error names the fix', () => {
  const renaming = auto(lenient(t.partial({ zip_code: t.string })), lenient(t.partial({ zipCode: t.string })))
  expect(renaming.decode({ it: { zip_code: '1' } }).left).toMatchObject(refusal)
})

describe.each([
  ['fromRefinement', guarded, same],
  ['withFallback around an Option', lenient, K.option],
  ['an envelope', enveloped, same],
  ['a list of envelopes', (codec) => t.array(enveloped(codec)), t.array],
  ['a nullable fromRefinement', (codec) => K.nullable(guarded(codec)), K.nullable],
])('verify, with a source under %s,', (_, wrap, plainly) => {
  const before = { id: t.Int, open: K.nullable(t.boolean), tags: t.array(t.string) }
  const Snake = t.type({ ...before, zip_code: t.string })
  const Camel = t.type({ ...before, zipCode: t.string })
  const faultsOf = (source, target) => M.verify(auto(wrap(source), target)).left

  it.each([
    ['a required rename', Snake, wrap(Camel), /zipCode/],
    ['a required rename to a plain target', Snake, plainly(Camel), /zipCode/],
    ['a rename further in', field(t.array(Snake)), wrap(field(t.array(Camel))), /it\[0]\.zipCode/],
    ['a required field that the source does not declare', Member, wrap(t.type({ name: t.string, n: t.Int })), /\bn,/],
    ['a required field that the target does not declare', Snake, wrap(t.type(before)), /zip_code/],
  ])('refuses %s, which would fail on every value', (_, source, target, name) => {
    expect(faultsOf(source, target)).toMatchObject(refusal)
    expect(faultsOf(source, target)[0].message).toMatch(name)
  })

  it.each([
    ['the same fields', Snake, wrap(Snake)],
    ['a plain target with fewer', Snake, plainly(t.type(before))],
    ['a target with an optional one more', Member, wrap(t.intersection([Member, t.partial({ n: t.Int })]))],
    ['a target that takes either spelling', Snake, wrap(t.union([Camel, Snake]))],
  ])('passes %s', (_, source, target) => expect(faultsOf(source, target)).toBeUndefined())
})

it('a rename behind a literal is refused by verify if anything names the literal, and else by the run', () => {
  const renaming = (wrap) =>
    auto(...['zip_code', 'zipCode'].map((key) => wrap(t.type({ kind: t.literal('home'), [key]: t.string }))))
  for (const wrap of [lenient, enveloped]) expect(M.verify(renaming(wrap)).left).toMatchObject(refusal)
  expect(renaming(guarded).decode({ it: { kind: 'home', zip_code: '1' } }).left[0].message).toMatch(/Guarded.+K\.like/)
})

it('verify refuses a field that an opaque target would let out only if the last result can hold it', () => {
  const Account = t.type({ name: t.string, hash: t.string })
  const toMember = (...steps) =>
    pipe(M.between(field(Account), field(guarded(Member))), M.route('it', 'it'), ...steps, M.build)
  const toName = pipe(M.from(field(guarded(Member))), M.route('it.name', C.decode(t.string), 'name'), M.build)
  const picking = M.after(C.map(({ it }) => ({ it: { name: it.name } })))
  const input = { it: { name: 'Uma', hash: 'x' } }
  expect(M.verify(toMember()).left).toMatchObject(refusal)
  expect(pipe(toMember(), M.compose(toName)).decode(input)).toEqual(E.right({ name: 'Uma' }))
  expect(toMember(picking).decode(input)).toEqual(E.right({ it: { name: 'Uma' } }))
  expect(toMember(M.after(C.map(same))).decode(input).left).toMatchObject(refusal)
})

describe('under a hand-written guard', () => {
  const isObject = (value) => typeof value === 'object' && value !== null
  const hasName = (value) => isObject(value) && typeof value.name === 'string'
  const Person = t.intersection([Member, t.partial({ age: t.number })])
  const own = (is, validate) => new t.Type('Own', is, validate, same)
  const rebuilding = (wire, context) =>
    hasName(wire) ? t.success({ name: wire.name, age: wire.age }) : t.failure(wire, context)
  const person = { name: 'Uma', age: 3 }
  const stray = { it: { ...person, hash: 'x' } }

  it.each([
    ['looks at no key', own(isObject, Person.validate)],
    ['looks at some keys', own(hasName, Person.validate)],
    ['is beside a validate that makes a new object', own(hasName, rebuilding)],
  ])('that %s, validate tells which keys are declared', (_, codec) => {
    const decoding = pipe(M.from(field(t.unknown)), M.route('it', C.decode(codec), 'it'), M.build)
    for (const run of [auto(codec, codec).decode, auto(codec, codec).map, decoding.decode]) {
      expect(run({ it: person })).toEqual(E.right({ it: person }))
      const result = run(stray)
      if (E.isRight(result)) expect(result.right).toEqual({ it: person })
      else expect(result.left).toMatchObject(refusal)
    }
  })

  it('a target takes the fields that only its validate checks, and no others', () => {
    const codec = own(isObject, Person.validate)
    expect(auto(Person, codec).decode(stray)).toEqual(E.right({ it: person }))
    expect(M.verify(auto(t.type({ name: t.string, hash: t.string }), codec)).left).toMatchObject(refusal)
  })

  it('a target that looks only at the tag of an Option takes one', () => {
    const Maybe = T.fromRefinement('Maybe', (value) => ['None', 'Some'].includes(value?._tag))
    expect(auto(K.option(Member), Maybe).decode(stray)).toEqual(E.right({ it: O.some({ name: 'Uma' }) }))
  })

  it('that is all there is, nothing tells, and every key passes', () => {
    const codec = own(hasName, (wire, context) => (hasName(wire) ? t.success(wire) : t.failure(wire, context)))
    expect(auto(codec, codec).decode(stray)).toEqual(E.right(stray))
    expect(auto(codec, Person).decode(stray)).toEqual(E.right({ it: person }))
  })
})

it.each([
  [
    'a hand-written guard passes over',
    T.fromRefinement('Point', (value) => value?.type === 'Point'),
    { type: 'Point', at: [1] },
  ],
  ['a later member of a union declares', t.union([Member, t.type({ age: t.number })]), { name: 'Uma', age: 1 }],
  [
    'a record takes',
    t.type({ tags: t.record(t.string, t.unknown), any: t.unknown }),
    { tags: { a: { b: 1 } }, any: { c: 1 } },
  ],
])('a key that %s is no leak', (_, inner, value) => {
  const codec = lenient(inner)
  expect(auto(codec, codec).decode({ it: value })).toEqual(E.right({ it: O.some(value) }))
})

it('a key that the codec makes is no leak', () => {
  const adding = new t.Type('Adding', Member.is, (member) => t.success({ ...member, size: member.name.length }), same)
  const codec = Member.pipe(adding)
  expect(auto(codec, codec).decode({ it: { name: 'Uma' } })).toEqual(E.right({ it: { name: 'Uma', size: 3 } }))
  expect(auto(codec, codec).decode({ it: { name: 'Uma', hash: 'x' } }).left).toMatchObject(refusal)
})

describe.each([
  ['fromRefinement', T.fromRefinement('Guarded', Member.is), same, same],
  ['withFallback around an Option', lenient(Member), (option) => option.value, O.some],
])('only the last result counts, under %s', (_, codec, open, wrap) => {
  const Row = t.type({ id: t.number, it: codec })
  const Id = t.type({ id: t.number })
  const copy = (...steps) => pipe(M.between(Row, Row), M.auto(), ...steps, M.build)
  const hook = (change) => M.after(C.map((row) => ({ ...row, it: wrap(change(open(row.it))) })))
  const giving = (fn) => pipe(M.from(Row), M.route('it', C.map(open), C.map(fn), 'it'), M.build)
  const then = (next, first = copy()) => pipe(first, M.compose(next))
  const under = (source, check) => pipe(M.between(source, field(Id)), M.route([], check, 'it'), M.build)
  const spread = (member) => ({ ...member })
  const nameOf = ({ name }) => name
  const deleting = (member) => (delete member.extra, member)
  const inputs = ['secret', 'U', 7, true, { deep: false }].map((extra) =>
    Object.freeze({ id: 1, it: Object.freeze({ name: 'Uma', extra }) }),
  )
  const clean = { id: 1, it: wrap({ name: 'Uma' }) }

  it.each([
    ['compose', then(pipe(M.between(Row, Id), M.auto(), M.build)), { id: 1 }],
    ['a function after compose', then(giving(nameOf)), { it: 'Uma' }],
    ['a function that only counts it', then(giving((member) => Object.values(member).length)), { it: 2 }],
    ['C.nested', under(Row, C.nested(copy())), { it: { id: 1 } }],
    ['C.decode', under(t.unknown, C.decode(copy())), { it: { id: 1 } }],
    ['include', pipe(M.between(Row, Id), M.include(copy(hook(same))), M.build), { id: 1 }],
    ['extend', pipe(M.extend(copy(hook(same)), { target: Id }), M.build), { id: 1 }],
    ['an after hook', copy(hook(({ name }) => ({ name }))), clean],
    ['an after hook that names it', copy(hook(({ extra: _, ...rest }) => rest)), clean],
    ['an after hook that deletes it', copy(hook(deleting)), clean],
    ['a mapping after a spread', then(giving(nameOf), copy(hook(spread))), { it: 'Uma' }],
    ['a before hook', pipe(M.between(Row, Id), M.before(C.nested(copy())), M.auto(), M.build), { id: 1 }],
    ['only', M.configure({ only: ['id'] })(then(copy())), { id: 1 }],
    ['except', M.configure({ except: ['it'] })(then(copy())), { id: 1 }],
  ])('an undeclared key may be dropped by %s', (_, mapping, expected) => {
    for (const input of inputs) expect(mapping.decode(input)).toEqual(E.right(expected))
  })

  class Safe {
    #it
    getIt() {
      return this.#it
    }
    setIt(value) {
      this.#it = value
    }
  }

  it.each([
    ['compose', then(copy())],
    ['a spread in a hook', copy(hook(spread))],
    ['a clone in a hook', copy(hook(structuredClone))],
    ['a spread beside a rename', then(giving(({ name, ...rest }) => ({ ...rest, fullName: name })))],
    ['JSON text', then(giving(JSON.stringify))],
    ['JSON text made of the source', giving(JSON.stringify)],
    ['a list of entries', giving(Object.entries)],
    ['a record', pipe(M.from(Row), M.route('it', C.map(open), C.decode(t.record(t.string, t.unknown)), 'it'), M.build)],
    ['a private field', pipe(M.between(Row, K.instance(Safe, { it: codec })), M.auto(), M.build)],
  ])('an undeclared key does not get out through %s', (_, mapping) => {
    expect(mapping.decode({ id: 1, it: { name: 'Uma' } })._tag).toBe('Right')
    for (const input of inputs) expect(mapping.decode(input).left).toMatchObject(refusal)
  })

  it('a declared field with the same key and value is no copy of it', () => {
    const twin = { id: 1, it: { name: 'Uma', id: 1 } }
    expect(copy(hook(({ id: _, ...rest }) => rest)).decode(twin)).toEqual(E.right(clean))
    expect(giving(spread).decode(twin).left).toMatchObject(refusal)
  })

  it('a later codec that declares it does not let it out', () => {
    const Wider = t.partial({ name: t.string, extra: t.unknown })
    const widening = pipe(M.from(Row), M.route('it', C.map(open), C.decode(Wider), 'it'), M.build)
    for (const input of inputs) expect(widening.decode(input).left).toMatchObject(refusal)
  })

  it('nor does its text under another key', () => {
    expect(giving((member) => `(${Object.values(member)})`).decode(inputs[0]).left).toMatchObject(refusal)
  })

  it('the error names the key, and no other row', () => {
    const all = pipe(M.from(t.array(Row)), M.route([], C.each(C.nested(copy())), 'rows'), M.build)
    const [error, ...others] = all.decode([{ id: 1, it: { name: 'Eva' } }, inputs[0]]).left
    expect([error.source[0], error.source.at(-1), others]).toEqual([1, 'extra', []])
  })

  it('putBack keeps an undeclared key that the target does not show', () => {
    const toId = then(pipe(M.between(Row, Id), M.auto(), M.build))
    expect(M.putBack(toId, inputs[0])({ id: 2 })).toEqual(E.right({ ...inputs[0], id: 2 }))
  })

  it('an after hook in an update may be given the undeclared keys of the stored target', () => {
    const stored = { id: 1, it: wrap({ name: 'Uma', own: 'mine' }) }
    const update = M.into(M.partial(copy(M.after(C.map(spread)))), stored)
    expect(update({ id: 2 })).toEqual(E.right({ ...stored, id: 2 }))
  })

  it('an async mapping remembers what its functions have read', async () => {
    const waiting = (fn) =>
      pipe(M.from(Row), M.route('it', C.map(open), C.map(fn), A.checkPoint(TE.right), 'it'), A.build)
    expect(await waiting(nameOf).decode(inputs[0])()).toEqual(E.right({ it: 'Uma' }))
    for (const fn of [same, JSON.stringify]) expect((await waiting(fn).decode(inputs[0])()).left).toMatchObject(refusal)
  })

  it('a loaded value is held to the same', async () => {
    const members = A.source({ name: 'members', codec, load: () => TE.right(inputs[0].it) })
    const loading = (fn) => pipe(M.from(Id), M.route('id', A.lookup(members), C.map(open), C.map(fn), 'it'), A.build)
    expect(await loading(nameOf).decode({ id: 1 })()).toEqual(E.right({ it: 'Uma' }))
    expect((await loading(same).decode({ id: 1 })()).left).toMatchObject(refusal)
  })
})

it('does not hold an opaque codec in one member of a union to what another member requires', () => {
  const Guarded = T.fromRefinement('Guarded', t.type({ code: t.string }).is)
  const either = () => t.union([t.record(t.string, t.type({ name: t.string })), t.array(Guarded)])
  const mapping = pipe(M.between(field(either()), field(either())), M.route('it', 'it'), M.build)
  for (const it of [[{ code: 'a' }], { a: { name: 'b' } }]) expect(mapping.decode({ it })).toEqual(E.right({ it }))
})
