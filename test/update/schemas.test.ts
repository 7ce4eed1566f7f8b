import { type } from 'arktype'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const built = (...steps) => pipe(...steps, M.build)
const places = (result) => result.left?.map(({ code, source }) => `${code} at ${source.join('.')}`)
const patching = (mapping, source, options?) => M.into(M.partial(mapping), mapping.decode(source).right, options)
const holding = (codec) => built(M.from(t.type({ it: codec })), M.auto())
const byField = (codec, ...keys) => built(M.from(codec), ...keys.map((key) => M.route(key, `_${key}`)))
const user = { name: 'a', bio: 'hi', born: new Date(0), role: 'admin' }

describe.each([
  [
    'zod',
    z.object({
      name: z.string(),
      bio: z.string().optional(),
      born: z.date().optional(),
      role: z.string().default('user'),
    }),
  ],
  ['arktype', type({ name: 'string', 'bio?': 'string', 'born?': 'Date', role: 'string = "user"' })],
  [
    'valibot',
    v.object({
      name: v.string(),
      bio: v.optional(v.string()),
      born: v.optional(v.date()),
      role: v.optional(v.string(), 'user'),
    }),
  ],
])('a schema of %s with a Date and a default', (_, schema) => {
  const User = K.standard(schema)
  const fields = Object.keys(user)

  it.each([{ name: 'b' }, { bio: 'ho' }, { role: 'user' }, {}])('keeps what the patch %j omits', (patch) => {
    const patched = { ...user, ...patch }
    const routed = byField(User, ...fields)
    expect(patching(routed, user)(patch)).toEqual(routed.decode(patched))
    for (const codec of [
      User,
      K.nullable(User),
      T.withMessage(User, () => 'no'),
      K.withDefault(User, { name: '', role: 'user' }),
      T.optionFromNullable(User),
    ])
      expect(patching(holding(codec), { it: user })({ it: patch })).toEqual(holding(codec).decode({ it: patched }))
  })

  it('keeps them in a target too', () => {
    const Plain = t.partial({ name: t.string, bio: t.string, born: K.date, role: t.string })
    const toUser = built(M.between(Plain, User), ...fields.map((key) => M.route(key, key)))
    expect(M.into(M.partial(toUser), user)({ name: 'b' })).toEqual(E.right({ ...user, name: 'b' }))
  })

  it('keeps a field that went through a function', () => {
    const mapping = built(
      M.from(User),
      M.route('name', 'name'),
      M.route(
        'role',
        C.map((role) => role.length),
        'rank',
      ),
    )
    expect(patching(mapping, user)({ name: 'b' })).toEqual(E.right({ name: 'b', rank: 5 }))
    expect(places(patching(byField(User, 'bio'), user)({ bio: 'ho' }))).toEqual(['missing at name'])
  })

  it('removes a key on request, and still judges the patch', () => {
    const update = patching(holding(User), { it: user }, { nulls: 'remove' })
    expect(update({ it: { bio: null, role: null } })).toEqual(
      E.right({ it: { name: 'a', born: user.born, role: 'user' } }),
    )
    expect(places(update({ it: { name: 1 } }))).toEqual(['invalid_value at it.name'])
  })

  it('gives no default to a translation, and lets one only fill a gap of a whole input', () => {
    expect(M.partial(holding(User)).decode({ it: { name: 'b' } })).toEqual(E.right({ it: { name: 'b' } }))
    expect(M.into(holding(User), { it: user })({ it: { name: 'b' } })).toEqual(E.right({ it: { ...user, name: 'b' } }))
  })
})

describe.each([
  ['zod', z.number().transform((n) => n * 100), z.string().transform(Number), z.object, z.optional],
  ['arktype', type('number').pipe((n) => n * 100), type('string.numeric.parse'), type, (one) => one.optional()],
  [
    'valibot',
    v.pipe(
      v.number(),
      v.transform((n) => n * 100),
    ),
    v.pipe(v.string(), v.transform(Number)),
    v.object,
    v.optional,
  ],
])('a converting schema of %s', (_, cents, numeral, object, optional) => {
  describe.each([
    [cents, 1, 2],
    [numeral, '1', '2'],
  ])('%#', (schema, one, two) => {
    const Source = t.type({ u: K.standard(schema), n: t.number })
    const plain = built(M.from(Source), M.auto())
    const hooked = (hook) => built(M.from(Source), M.auto(), M.after(C.map(hook)))
    const { u } = plain.decode({ u: two, n: 0 }).right

    it('is a field that patches and hooks pass on', () => {
      expect(M.partial(plain).decode({ u: two })).toEqual(E.right({ u }))
      const stamped = hooked((result) => ({ ...result, n: 9 }))
      expect(stamped.decode({ u: two, n: 1 })).toEqual(E.right({ u, n: 9 }))
      expect(patching(plain, { u: two, n: 1 })({ n: 3 })).toEqual(E.right({ u, n: 3 }))
      expect(patching(plain, { u: one, n: 1 })({ u: two })).toEqual(E.right({ u, n: 1 }))
      expect(patching(stamped, { u: two, n: 1 })({ n: 3 })).toEqual(E.right({ u, n: 9 }))
      expect(hooked((result) => ({ ...result, u: one })).decode({ u: two, n: 1 })._tag).toBe('Left')
    })

    it('asks for an omitted field whose stored value is no input', () => {
      const mapping = holding(K.standard(object({ u: optional(schema), w: schema })))
      const update = patching(mapping, { it: { u: one, w: one } })
      expect(places(update({ it: { w: two } }))).toEqual(['missing at it.u'])
      expect(update({ it: { u: two, w: two } })).toEqual(E.right({ it: { u, w: u } }))
    })
  })
})

it('a hook that spoils an output in place is still refused', () => {
  const Sized = K.standard(v.object({ size: v.pipe(v.string(), v.transform(Number)) }))
  const spoiling = C.map((result) => (Object.assign(result.it, { size: true }), result))
  expect(built(M.from(t.type({ it: Sized })), M.auto(), M.after(spoiling)).decode({ it: { size: '1' } })._tag).toBe(
    'Left',
  )
})

const renamed = ({ full_name, bio_text }) => ({ name: full_name, ...(bio_text && { bio: bio_text }) })

it.each([
  ['zod', z.object({ full_name: z.string(), bio_text: z.string().optional() }).transform(renamed)],
  ['valibot', v.pipe(v.object({ full_name: v.string(), bio_text: v.optional(v.string()) }), v.transform(renamed))],
])('a schema of %s that renames needs all of its keys', (_, schema) => {
  const update = patching(holding(K.standard(schema)), { it: { full_name: 'a', bio_text: 'hi' } })
  expect(places(update({ it: { full_name: 'b' } }))).toEqual(['missing at it.bio_text'])
  expect(update({ it: { full_name: 'b', bio_text: 'ho' } })).toEqual(E.right({ it: { name: 'b', bio: 'ho' } }))
})

it.each([
  ['zod', z, (members) => z.union(members)],
  ['valibot', v, (members) => v.variant('kind', members)],
])("a member of %s's union merges, unless it becomes another", (_, s, union) => {
  const Pet = union([
    s.object({ kind: s.literal('cat'), name: s.string(), lives: s.optional(s.number()) }),
    s.object({ kind: s.literal('dog'), name: s.string() }),
  ])
  const update = patching(holding(K.standard(Pet)), { it: { kind: 'cat', name: 'a', lives: 9 } })
  expect(update({ it: { kind: 'cat', name: 'b' } })).toEqual(E.right({ it: { kind: 'cat', name: 'b', lives: 9 } }))
  expect(update({ it: { kind: 'dog', name: 'b' } })).toEqual(E.right({ it: { kind: 'dog', name: 'b' } }))
})

it.each([
  ['a record', v.record(v.string(), v.number())],
  ['a loose object', v.looseObject({ a: v.number() })],
  ['anything', z.unknown()],
  ['an object or a Date', z.union([z.object({ a: z.number(), b: z.number().optional() }), z.date()])],
])('%s merges by key', (_, schema) => {
  expect(patching(holding(K.standard(schema)), { it: { a: 1, b: 2 } })({ it: { a: 3 } })).toEqual(
    E.right({ it: { a: 3, b: 2 } }),
  )
})

it('a default does not reset an element that is merged by its key', () => {
  const Team = K.standard(z.object({ people: z.array(z.object({ id: z.number(), role: z.string().default('user') })) }))
  const update = patching(
    built(M.from(Team), M.auto()),
    { people: [{ id: 1, role: 'admin' }] },
    { lists: { by: 'id' } },
  )
  expect(update({ people: [{ id: 1 }] })).toEqual(E.right({ people: [{ id: 1, role: 'admin' }] }))
  expect(update({ people: [{ id: 2, role: 'guest' }] }).right.people).toHaveLength(2)
})

describe('an opaque codec', () => {
  const Fields = t.intersection([t.type({ name: t.string }), t.partial({ bio: t.string })])
  const Guarded = T.fromRefinement('Guarded', (value) => Fields.is(value))
  const Enveloped = new t.Type(
    'Enveloped',
    Fields.is,
    (wire, context) => E.map(({ data }) => data)(t.type({ data: Fields }).validate(wire, context)),
    (data) => ({ data }),
  )

  it.each([
    ['it.bio', Guarded, (it) => ({ it })],
    ['it.bio', K.nullable(Guarded), (it) => ({ it })],
    ['it.data.bio', Enveloped, (data) => ({ it: { data } })],
  ])('refuses a patch that would drop the stored %s', (path, codec, wire) => {
    const update = (stored, options?) => patching(holding(codec), wire(stored), options)
    const stored = { name: 'a', bio: 'hi' }
    expect(places(update(stored)(wire({ name: 'b' })))).toEqual([`missing at ${path}`])
    expect(update(stored)(wire({ name: 'b', bio: 'ho' }))).toEqual(E.right({ it: { name: 'b', bio: 'ho' } }))
    expect(update(stored, { nulls: 'remove' })(wire({ name: 'b', bio: null }))).toEqual(E.right({ it: { name: 'b' } }))
    expect(update({ name: 'a' })(wire({ name: 'b' }))).toEqual(E.right({ it: { name: 'b' } }))
  })

  it('leaves the field of an omitted key, where the target shows only parts', () => {
    const mapping = built(
      M.from(Guarded),
      M.route('name', 'name'),
      M.route(
        'bio',
        C.map((bio) => bio?.length),
        'size',
      ),
    )
    expect(patching(mapping, { name: 'a', bio: 'hi' })({ name: 'b' })).toEqual(E.right({ name: 'b', size: 2 }))
  })
})

describe.each([
  ['a union of arktype', type({ u: type({ id: 'number' }).or('Date'), n: 'number' })],
  ['a pattern of arktype', type({ u: { id: 'number', '[/^x-/]': 'string' }, n: 'number' })],
  ['a union of zod', z.object({ u: z.union([z.object({ id: z.number() }), z.date()]), n: z.number() })],
  ['valibot', v.object({ u: v.object({ id: v.number() }), n: v.number() })],
])('an update of %s', (_, schema) => {
  const Row = t.type({ u: t.type({ id: t.number, hash: t.string }), n: t.number })
  const [u, stored, wanted] = [
    { id: 2, hash: 'x' },
    { u: { id: 1 }, n: 1 },
    { u: { id: 2 }, n: 1 },
  ]

  it('writes no key that the target does not declare', () => {
    const whole = built(M.between(Row, K.standard(schema)), M.route('u', 'u'), M.route('n', 'n'))
    expect(M.into(M.partial(whole), stored)({ u })).toEqual(E.right(wanted))
    expect(M.into(whole, stored)({ u, n: 1 })).toEqual(E.right(wanted))
    expect(M.partial(whole).decode({ u, n: 1 })).toEqual(E.right(wanted))
    const field = built(M.between(t.type({ it: Row }), t.type({ it: K.standard(schema) })), M.route('it', 'it'))
    expect(M.into(M.partial(field), { it: stored })({ it: { u } })).toEqual(E.right({ it: wanted }))
  })
})

it("a target's schema converts a patch once", () => {
  const Priced = K.standard(z.object({ price: z.number().transform((n) => n * 100), qty: z.number() }))
  const mapping = built(M.between(t.type({ price: t.number, qty: t.number }), Priced), M.auto())
  const update = patching(mapping, { price: 1, qty: 1 })
  expect(update({ price: 100 })).toEqual(E.right({ price: 10_000, qty: 1 }))
  expect(places(update({ qty: 2 }))).toEqual(['missing at price'])
  expect(M.partial(mapping).decode({ price: 2, qty: 1 })).toEqual(E.right({ price: 200, qty: 1 }))
})

it("a target's schema tidies a patch, as it does a whole input", () => {
  const Named = K.standard(z.object({ name: z.string().trim(), qty: z.number() }))
  const mapping = built(M.between(t.type({ name: t.string, qty: t.number }), Named), M.auto())
  const stored = { name: 'a', qty: 1 }
  expect(M.into(M.partial(mapping), stored)({ name: ' b ' })).toEqual(E.right({ name: 'b', qty: 1 }))
  expect(M.into(mapping, stored)({ name: ' b ', qty: 2 })).toEqual(E.right({ name: 'b', qty: 2 }))
})
