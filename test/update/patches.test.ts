import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { optionFromNullable } from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { between, boolean, copy, follows, from, number, object, patching, statusOf, string } from './support.js'

describe('a route that the patch does not reach', () => {
  const Shelf = t.type({ name: string, room: string, books: t.array(t.type({ isbn: string })) })
  const toRack = from(
    Shelf,
    M.route('name', 'name'),
    M.route('books.*.isbn', 'slots.*.code'),
    M.route('room', 'slots.*.room'),
    M.constant(1, 'slots.*.copies'),
  )
  const shelf = { name: 'poetry', room: 'attic', books: [{ isbn: '1' }, { isbn: '2' }] }

  it.each([{ name: 'prose' }, { room: 'hall' }, { books: [{ isbn: '3' }] }, { books: [] }])(
    'keeps its part of a list that wildcards fill, under %j',
    (patch) => follows(toRack, shelf, patch, { ...shelf, ...patch }),
  )

  it('does not compute an id again, at any level', () => {
    let serial = 0
    const stamped = (codec, ...steps) =>
      from(
        codec,
        M.auto(),
        ...steps,
        M.compute(() => ++serial, 'id'),
      )
    const Part = t.type({ name: string })
    const mapping = stamped(t.type({ part: Part }), M.route('part', C.nested(stamped(Part)), 'part'))
    expect(right(patching(mapping, { id: 70, part: { id: 80, name: 'a' } }, { part: { name: 'b' } }))).toEqual({
      id: 70,
      part: { id: 80, name: 'b' },
    })
  })

  it('lets no default replace a stored value, whatever stands around a nested mapping', () => {
    const Font = object({ size: number }, { face: string })
    const toFont = from(Font, M.auto(), M.route('face', C.orElse('serif'), 'face'))
    const mapping = from(
      t.type({ font: K.nullable(Font) }),
      M.route(
        'font',
        C.ifPresent(
          C.chain(
            C.nested(toFont),
            C.refine(({ size }) => size > 0, 'tiny'),
          ),
        ),
        C.orElse(null),
        'font',
      ),
    )
    follows(mapping, { font: { size: 1, face: 'mono' } }, { font: { size: 2 } }, { font: { size: 2, face: 'mono' } })
    follows(mapping, { font: null }, { font: { size: 2 } }, { font: { size: 2 } })
  })
})

describe('a field that is held back', () => {
  const Badge = t.type({ holder: object({ name: string }, { level: string }) })
  const stored = { holder: { name: 'Kim', level: 'visitor' } }
  const patch = { holder: { name: 'Lee', level: 'staff' } }
  const guarded = (step) => between(Badge, Badge, M.route('holder', 'holder'), step)
  const grouped = guarded(M.group('hr', M.route('holder.level', 'holder.level')))

  it.each([grouped, guarded(M.ignore('holder.level'))])('is not written through its parent', (mapping) => {
    for (const result of [patching(mapping, stored, patch), M.into(mapping, stored)(patch)])
      expect(right(result)).toEqual({ holder: { name: 'Lee', level: 'visitor' } })
  })

  it('is written by a caller in its group', () => {
    expect(right(patching(M.configure({ groups: 'hr' })(grouped), stored, patch))).toEqual(patch)
  })
})

describe('a computed or conditional field', () => {
  const Box = t.type({ w: number, h: number, label: string })
  const area = M.compute(({ w, h }) => w * h, 'area')
  const box = { w: 2, h: 3, label: 'a' }

  it('follows what the existing target restores', () => {
    const doubled = C.twoWay(
      C.map((n) => n * 2),
      C.map((n) => n / 2),
    )
    follows(from(Box, M.route('h', doubled, 'size.height'), area), box, { w: 5 }, { ...box, w: 5 })
    follows(
      pipe(from(Box, M.auto(), area), M.compose(copy(t.type({ h: number, area: number })))),
      box,
      { w: 5 },
      { ...box, w: 5 },
    )
  })

  it('is stale, or is named, where a field is lost', () => {
    const mapping = from(Box, M.route('w', 'w'), area)
    expect(right(patching(mapping, { w: 2, area: 6 }, { w: 5 }))).toEqual({ w: 5, area: 6 })
    expect(faults(patching(mapping, { w: 2, area: 6 }, { w: 5 }, { stale: 'refuse' }))).toEqual(['missing h -> area'])
    follows(mapping, box, { w: 5, h: 4 }, { ...box, w: 5, h: 4 }, { stale: 'refuse' })
    follows(mapping, box, {}, box, { stale: 'refuse' })
  })

  it('takes a tidied value only if that still gives the stored result', () => {
    const mapping = from(
      Box,
      M.route('label', C.trim, 'label'),
      M.route('w', 'w'),
      M.compute(({ w, label }) => label.repeat(w), 'tape'),
    )
    follows(mapping, box, { w: 3 }, { ...box, w: 3 })
    expect(right(patching(mapping, right(mapping.decode({ ...box, label: 'a ' })), { w: 3 })).tape).toBe('a a ')
  })

  it('is made by a function that copies or changes its argument', () => {
    const mapping = from(
      Box,
      M.auto(),
      M.compute((source) => structuredClone(source).w + source.h, 'sum'),
    )
    follows(mapping, box, { w: 4 }, { ...box, w: 4 })
    follows(
      from(Box, M.auto(), M.before(C.map((source) => Object.assign(source, { h: source.w })))),
      box,
      { w: 4 },
      { ...box, w: 4 },
    )
  })

  it('holds plain data where its function gives a part of the source', () => {
    const mapping = from(
      t.type({ box: Box }),
      M.auto(),
      M.compute((source) => [source.box], 'boxes'),
    )
    const result = right(patching(mapping, { box, boxes: [box] }, { box: { w: 9 } }))
    expect(structuredClone(result).boxes).toEqual([{ ...box, w: 9 }])
  })

  it('gets the constant that its condition now chooses, or none', () => {
    const mapping = from(
      Box,
      M.auto(),
      M.when(({ w, h }) => w > h, M.constant('wide', 'form')),
      M.when(({ w, h }) => w < h, M.constant('tall', 'form')),
    )
    for (const w of [1, 3, 4]) follows(mapping, box, { w }, { ...box, w })
  })

  it('gets the value of a route that starts to run', () => {
    const mapping = from(
      t.type({ shown: boolean, text: string }),
      M.auto(),
      M.when(({ shown }) => shown, M.route('text', C.upper, 'banner')),
    )
    follows(mapping, { shown: false, text: 'a' }, { shown: true }, { shown: true, text: 'a' })
  })
})

describe('a change of case', () => {
  const Trip = object({ by: string, seat: K.nullable(string), plate: K.nullable(string) }, { id: number })
  const way = (by, own, other) =>
    between(
      t.type({ mode: t.literal(by), [own]: string }),
      Trip,
      M.constant(by, 'by'),
      M.route(own, own),
      M.constant(null, other),
      M.ignore('id'),
    )
  const toTrip = M.match('mode', { rail: way('rail', 'seat', 'plate'), road: way('road', 'plate', 'seat') })
  const stored = { id: 4, by: 'rail', seat: '12A', plate: null }

  it('writes the constants of the new case, and keeps what no case writes', () => {
    expect(right(patching(toTrip, stored, { mode: 'road', plate: 'X1' }))).toEqual({
      id: 4,
      by: 'road',
      seat: null,
      plate: 'X1',
    })
  })

  it('needs all of the new case', () => {
    expect(right(patching(toTrip, stored, { mode: 'rail' }))).toBe(stored)
    expect(faults(patching(toTrip, stored, { mode: 'road' }))).toEqual(['missing plate -> plate'])
  })

  it('is refused where the stored target does not tell whether it is one', () => {
    const as = (mode) =>
      between(object({ mode: t.literal(mode) }, { note: string }), t.partial({ note: string }), M.auto())
    expect(faults(patching(M.match('mode', { a: as('a'), b: as('b') }), { note: 'n' }, { mode: 'a' }))).toEqual([
      'ambiguous mode',
    ])
  })
})

describe('a parent that may be null', () => {
  const Pet = t.type({ vet: K.nullable(t.type({ name: string, phone: string })) })
  const flat = from(
    Pet,
    M.route('vet.name', C.orElse(null), 'vetName'),
    M.route('vet.phone', C.orElse(null), 'vetPhone'),
  )
  const moved = between(
    Pet,
    t.type({ clinic: K.nullable(t.type({ who: string, tel: string })) }),
    M.routes({ 'clinic.who': 'vet.name', 'clinic.tel': 'vet.phone' }),
  )
  const vet = { name: 'Roe', phone: '1' }

  it.each([flat, moved])('is cleared, made and changed', (mapping) => {
    follows(mapping, { vet }, { vet: null }, { vet: null })
    follows(mapping, { vet: null }, { vet }, { vet })
    follows(mapping, { vet }, { vet: { phone: '2' } }, { vet: { ...vet, phone: '2' } })
  })

  it.each([flat, moved])('must be whole when it is new', (mapping) => {
    const result = patching(mapping, right(mapping.decode({ vet: null })), { vet: { name: 'Roe' } })
    expect(result.left).toMatchObject([{ code: 'missing', source: ['vet', 'phone'] }])
  })

  it('is patched through an Option', () => {
    const mapping = from(t.type({ vet: K.option(t.type({ name: string, phone: string })) }), M.auto())
    follows(mapping, { vet }, { vet: { phone: '2' } }, { vet: { ...vet, phone: '2' } })
    follows(mapping, { vet: null }, { vet }, { vet })
    expect(statusOf(patching(mapping, right(mapping.decode({ vet: null })), { vet: { phone: '2' } }))).toBe(422)
  })
})

describe('rules and hooks', () => {
  const Range = t.type({ low: number, high: number, unit: string })
  const isOrdered = ({ low, high }) => low <= high
  const checked = from(Range, M.auto(), M.after(C.refine(isOrdered, 'is upside down')))
  const range = { low: 1, high: 5, unit: 'm' }

  it.each([
    ['after', checked],
    ['before', from(Range, M.auto(), M.before(C.refine(isOrdered, 'is upside down')))],
    ['a refinement', from(t.refinement(Range, isOrdered), M.auto())],
    ['except', M.configure({ except: ['unit'] })(checked)],
    ['include', from(Range, M.include(checked))],
    ['compose', pipe(checked, M.compose(copy(Range)))],
  ])('hold for the merged value, through %s', (_, mapping) => {
    follows(mapping, range, { low: 4 }, { ...range, low: 4 })
    expect(statusOf(patching(mapping, right(mapping.decode(range)), { low: 6 }))).toBe(422)
  })

  it('are not passed over where that would store what a hook is there to change', () => {
    const mapping = from(
      t.type({ code: string, hint: string }),
      M.auto(),
      M.before(C.map((source) => ({ ...source, code: `#${source.code}` }))),
    )
    const source = { code: 'a', hint: 'h' }
    follows(mapping, source, { code: 'b', hint: 'i' }, { code: 'b', hint: 'i' })
    expect(statusOf(patching(mapping, right(mapping.decode(source)), { hint: 'i' }))).toBe(422)
  })

  describe('that copy a field which is lost', () => {
    const Login = t.type({ mail: string, name: string, secret: string })
    const login = { mail: 'A@x', name: 'a', secret: 'key' }
    const hooked = (hook) => from(Login, M.routes({ mail: 'mail', name: 'name' }), M.before(C.map(hook)))

    it.each([{ mail: 'B@x' }, { name: 'b' }])('run on %j, since nothing depends on it', (patch) => {
      follows(
        hooked((one) => ({ ...one, mail: one.mail.toLowerCase() })),
        login,
        patch,
        { ...login, ...patch },
      )
      const shouting = from(Login, M.auto(), M.after(C.map((one) => ({ ...one, name: one.name.toUpperCase() }))))
      follows(M.configure({ except: ['secret'] })(shouting), login, patch, { ...login, ...patch })
    })

    it.each([
      (one) => ({ ...one, name: one.secret === 'key' ? one.name : '' }),
      (one) => ({ ...one, name: { ...one }.secret ? one.name : '' }),
      (one) => ({ ...one, name: one.name + { ...one }.secret }),
      (one) => ({ ...one, name: one.name + Object.keys(one).length }),
    ])('are refused if something does: %#', (hook) => {
      const mapping = hooked(hook)
      expect(faults(patching(mapping, right(mapping.decode(login)), { name: 'b' }))).toEqual(['missing secret'])
    })
  })

  it('stamp every patch, and keep undeclared keys', () => {
    const Note = t.type({ text: string, seen: number })
    const mapping = between(
      t.type({ text: string }),
      Note,
      M.auto(),
      M.constant(0, 'seen'),
      M.after(C.map((note) => ({ ...note, seen: 9 }))),
    )
    expect(right(patching(mapping, { text: 'a', seen: 1, etag: 'e' }, { text: 'b' }))).toEqual({
      text: 'b',
      seen: 9,
      etag: 'e',
    })
  })

  it('are undone first if they come before, and have a way back', () => {
    const scaling = (by) => C.map((value) => ({ ...value, low: value.low * by, high: value.high * by }))
    const mapping = from(Range, M.auto(), M.before(C.twoWay(scaling(2), scaling(0.5))))
    follows(mapping, range, { low: 2 }, { ...range, low: 2 }, { stale: 'refuse' })
  })

  it('are undone first if they have a way back', () => {
    const scaling = (by) => C.map((value) => ({ ...value, low: value.low * by, high: value.high * by }))
    follows(from(Range, M.auto(), M.after(C.twoWay(scaling(2), scaling(0.5)))), range, { low: 2 }, { ...range, low: 2 })
  })
})

it('refuses a later alternative that an unknown earlier one may hide', () => {
  const mapping = from(t.partial({ mobile: string, home: string }), M.route(P.firstOf('mobile', 'home'), 'phone'))
  follows(mapping, { home: '1' }, { mobile: '2' }, { mobile: '2', home: '1' })
  follows(mapping, {}, { home: '2' }, { home: '2' })
  expect(faults(patching(mapping, { phone: '1' }, { home: '2' }))).toEqual(['missing mobile -> phone'])
})

describe('blame', () => {
  const Range = t.type({ low: number, high: number, unit: string })
  const mapping = from(Range, M.auto(), M.after(C.refine(({ low, high }) => low <= high, 'is upside down')))

  it.each([
    [422, { low: 1, high: 2, unit: 'm' }, { low: 'x' }],
    [422, { low: 1, high: 2, unit: 'm' }, null],
    [500, { low: 1, high: 2 }, { low: 0 }],
    [500, { low: 1, high: '2', unit: 'm' }, { low: 0 }],
    [500, { low: 3, high: 2, unit: 'm' }, { unit: 'km' }],
  ])('is %i for the stored %j and the patch %j', (status, stored, patch) => {
    expect(statusOf(patching(mapping, stored, patch))).toBe(status)
  })

  it('falls on nobody when the patch repairs the stored value', () => {
    expect(right(patching(mapping, { low: 1, high: '2', unit: 'm' }, { high: 2 })).high).toBe(2)
  })
})

it('runs each function of a recursive mapping a fixed number of times for each level', () => {
  const Link = t.recursion('Link', () => t.type({ n: number, next: K.nullable(Link) }))
  let calls = 0
  const toLink = from(
    Link,
    M.route('n', 'n'),
    M.route('next', C.ifPresent(C.nested(M.lazy(() => toLink))), 'next'),
    M.compute(({ n, next }) => (calls++, n + (next?.n ?? 0)), 'pair'),
  )
  const chain = (depth, make) => Array.from({ length: depth }).reduce((next) => make(next), null)
  const stored = right(toLink.decode(chain(300, (next) => ({ n: 1, next }))))
  calls = 0
  const result = right(
    patching(
      toLink,
      stored,
      chain(300, (next) => (next ? { next } : { n: 2 })),
    ),
  )
  expect(calls).toBe(300)
  expect(result).toEqual(right(toLink.decode(chain(300, (next) => ({ n: next ? 1 : 2, next })))))
})

it('merges into an entry whose key a check point has tidied', () => {
  const mapping = from(
    t.type({ rooms: t.record(string, t.record(string, number)) }),
    M.route('rooms', C.keys(C.upper), 'rooms'),
  )
  follows(mapping, { rooms: { hall: { w: 1 } } }, { rooms: { hall: { h: 2 } } }, { rooms: { hall: { w: 1, h: 2 } } })
})

it('refuses an object where a check point takes text, with no source codec', () => {
  const mapping = pipe(M.to(t.type({ code: string })), M.route('code', C.upper, 'code'), M.build)
  expect(faults(patching(mapping, { code: 'A' }, { code: { a: 1 } }))).toEqual(['invalid_type code -> code'])
})

it('changes one element of a tuple', () => {
  const mapping = between(
    t.type({ x: number, y: number }),
    t.type({ at: t.tuple([number, number]) }),
    M.routes({ 'at.0': 'x', 'at.1': 'y' }),
  )
  follows(mapping, { x: 1, y: 2 }, { y: 3 }, { x: 1, y: 3 })
})

it('keeps the other entries of a record whose values go through a scoped check point', () => {
  const priced = C.values(C.scoped((price, { source }) => E.right(`${price} ${source.unit}`)))
  const mapping = from(
    t.type({ unit: string, prices: t.record(string, number) }),
    M.route('unit', 'unit'),
    M.route('prices', priced, 'prices'),
  )
  follows(mapping, { unit: 'kr', prices: { a: 1 } }, { prices: { b: 2 } }, { unit: 'kr', prices: { a: 1, b: 2 } })
})

it.each([t.UnknownRecord, t.unknown])("merges an object under $name inside another library's Option", (codec) => {
  const mapping = from(t.type({ tags: optionFromNullable(codec) }), M.route('tags', 'labels'))
  follows(mapping, { tags: { a: 1 } }, { tags: { b: 2 } }, { tags: { a: 1, b: 2 } })
})

it('names a bad field once, though a choice of mappings comes after its codec', () => {
  const Point = t.type({ x: number })
  const choice = M.firstOf(copy(t.type({ x: string })), copy(Point))
  const mapping = from(t.type({ at: Point }), M.route('at', C.nested(choice), 'at'))
  expect(faults(M.partial(mapping).decode({ at: { x: 'a' } }))).toEqual(['invalid_type at.x -> at.x'])
})

describe('an instance in a record', () => {
  class Crate {}
  const Yard = t.type({ crates: t.record(string, K.instance(Crate, { size: t.type({ w: number }), kg: number })) })
  const yard = (kg, more = {}) => ({ crates: { a: { size: { w: 1, ...more }, kg } } })

  it.each([C.keys(C.upper), C.map((crates) => crates)])(
    'stays one, with its other fields, with no target codec',
    (via) => {
      follows(from(Yard, M.route('crates', via, 'stock')), yard(2), { crates: { a: { kg: 3 } } }, yard(3))
    },
  )

  it('loses its undeclared keys when the record gets new keys', () => {
    const mapping = from(Yard, M.route('crates', C.keys(C.upper), 'stock'))
    expect(right(mapping.map(right(Yard.decode(yard(2, { stray: 1 })))))).toStrictEqual(right(mapping.decode(yard(2))))
  })
})

it.each([C.keys(C.upper), C.map((all) => all)])('replaces a member of another tag, with no target codec', (via) => {
  const Pay = t.union([t.type({ by: t.literal('card'), no: string }), t.type({ by: t.literal('cash'), tip: number })])
  const cash = { pays: { a: { by: 'cash', tip: 1 } } }
  const mapping = from(t.type({ pays: t.record(string, Pay) }), M.route('pays', via, 'pays'))
  follows(mapping, { pays: { a: { by: 'card', no: '7' } } }, cash, cash)
})

it.each([null, { city: { name: 'a' } }])('refuses an undeclared key for a strict nested mapping, over %j', (home) => {
  const City = t.type({ name: string })
  const mapping = from(
    t.type({ home: K.nullable(t.type({ city: City })) }),
    M.route('home.city', C.ifPresent(C.nested(from(City, M.auto(), M.strict))), 'town'),
  )
  const existing = right(mapping.decode({ home }))
  expect(patching(mapping, existing, { home: { city: { name: 'b', zip: 1 } } })).toMatchObject({
    left: [{ code: 'unknown_key', source: ['home', 'city', 'zip'] }],
  })
  follows(mapping, { home }, { home: { city: { name: 'b' } } }, { home: { city: { name: 'b' } } })
})

it('takes a patch of a stored default as a new value, since the source may have had none', () => {
  const Look = object({ theme: string }, { size: number })
  const mapping = from(t.type({ look: K.withDefault(Look, { theme: 'light', size: 1 }) }), M.auto())
  const stored = right(mapping.decode({}))
  for (const look of [{}, { size: 2 }, { theme: 'dark' }])
    expect(faults(patching(mapping, stored, { look }))).toEqual(['missing look -> look'])
  follows(mapping, {}, { look: { theme: 'dark', size: 2 } }, { look: { theme: 'dark', size: 2 } })
  follows(mapping, { look: { theme: 'light' } }, { look: { size: 2 } }, { look: { theme: 'light', size: 2 } })
})

it('takes an empty patch of a record whose keys are lost', () => {
  const mapping = from(t.type({ stock: t.record(string, t.type({ n: number })) }), M.route('stock.*.n', 'counts'))
  follows(mapping, { stock: { a: { n: 1 } } }, { stock: {} }, { stock: { a: { n: 1 } } })
})
