import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { draw } from 'routelens/MappingError'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { between, boolean, copy, follows, from, number, object, patching, statusOf, string } from './support.js'

const fields = { name: string, price: number, qty: number, vip: boolean, tags: t.array(string) }
const Item = t.type(fields)
const item = { name: 'pen', price: 60, qty: 3, vip: true, tags: ['a', 'b'] }
const after = (hook) => M.after(C.map(hook))
const hooked = (...hooks) => between(Item, Item, M.auto(), ...hooks.map(after))
const doubling = (one) => ({ ...one, price: one.price * 2 })

const follow = (mapping, patch, source = item) => follows(mapping, source, patch, { ...source, ...patch })
const resultOf = (mapping, patch, options) => patching(mapping, right(mapping.decode(item)), patch, options)

const REPEATING = {
  'doubles a price': doubling,
  'appends to a name': (one) => ({ ...one, name: `${one.name}!` }),
  'adds 1 to a count': (one) => ({ ...one, qty: one.qty + 1 }),
  'turns a flag over': (one) => ({ ...one, vip: !one.vip }),
  'adds to a list': (one) => ({ ...one, tags: [...one.tags, 'new'] }),
  'drops the first of a list': (one) => ({ ...one, tags: one.tags.slice(1) }),
  'doubles up to a limit': (one) => ({ ...one, price: Math.min(one.price * 2, 200) }),
  'moves a name on': (one) => ({ ...one, name: one.name === 'pen' ? 'used' : 'spent' }),
  'counts down to 0': (one) => ({ ...one, qty: Math.max(one.qty - 2, 0) }),
  'changes its argument': (one) => Object.assign(one, { price: one.price * 2 }),
  'changes a copy': (one) => {
    const copied = { ...one }
    copied.price *= 2
    return copied
  },
}
const PATCHES = [{}, { name: 'ink' }, { price: 7 }, { price: 120 }, { qty: 1 }, { vip: false }, { tags: ['c'] }]

describe('an after hook that would change its own result', () => {
  it.each(Object.entries(REPEATING))('works once where it %s', (_, hook) => {
    for (const patch of PATCHES) follow(hooked(hook), patch)
  })

  it.each([
    ['compose', (mapping) => pipe(mapping, M.compose(copy(Item)))],
    ['include', (mapping) => from(Item, M.include(mapping))],
    ['extend', (mapping) => M.build(M.extend(mapping))],
    ['except', M.configure({ except: ['tags'] })],
    ['a box', (mapping) => from(Item, M.route(P.whole, C.nested(mapping), 'box'))],
  ])('works once through %s', (_, wrap) => {
    for (const patch of PATCHES) follow(wrap(hooked(doubling)), patch)
  })

  it('is refused where a later hook has changed its result too', () => {
    const twice = pipe(hooked(doubling), M.compose(hooked(doubling)))
    expect(statusOf(resultOf(twice, { name: 'ink' }))).toBe(422)
  })

  it('works once on an instance', () => {
    class Stock {}
    const Target = K.instance(Stock, fields, 'bare')
    const mapping = between(
      Item,
      Target,
      M.auto(),
      after((one) => Object.assign(new Stock(), doubling(one))),
    )
    for (const patch of PATCHES) follow(mapping, patch)
  })

  it('works once on each row of a list that is merged by key', () => {
    const Order = t.type({ lines: t.array(t.type({ id: number, price: number, qty: number })) })
    const mapping = between(
      Order,
      Order,
      M.auto(),
      after(({ lines }) => ({ lines: lines.map(doubling) })),
    )
    const [a, b, c] = [1, 2, 3].map((id) => ({ id, price: id * 10, qty: 1 }))
    const patch = { lines: [c, { id: 2, qty: 5 }, { id: 1, price: 4 }] }
    const [cheap, many] = [
      { ...a, price: 4 },
      { ...b, qty: 5 },
    ]
    follows(mapping, { lines: [a, b] }, patch, { lines: [cheap, many, c] }, { lists: { by: 'id' } })
    follows(mapping, { lines: [a, b] }, patch, { lines: [c, many, cheap] }, { lists: { by: 'id', others: 'drop' } })
  })

  it('works once beside hooks that come before and after it', () => {
    const tested = (one) => ({ ...one, vip: one.price > 100 })
    const counted = (one) => ({ ...one, qty: one.price + one.name.length })
    for (const patch of PATCHES.filter((one) => !('vip' in one))) {
      follow(hooked(tested, doubling, doubling, counted), patch)
      follow(
        hooked((one) => doubling(tested(one))),
        patch,
      )
    }
    const priced = (one) => ({ ...one, price: one.qty * 10 })
    for (const patch of [...PATCHES, { qty: 6 }]) follow(hooked(priced, doubling), patch)
  })

  it('is not held to a rule that judged the value before it', () => {
    const mapping = between(
      Item,
      Item,
      M.auto(),
      M.after(C.refine(({ price }) => price < 100, 'is dear')),
      after(doubling),
    )
    follow(mapping, { name: 'ink' })
    expect(faults(resultOf(mapping, { price: 100 }))).toEqual(['invalid_value'])
  })

  it('works once on a field that a whole source leaves out', () => {
    const Bill = object({ name: string }, { tip: number })
    const mapping = between(
      Bill,
      Bill,
      M.auto(),
      after((bill) => ({ ...bill, tip: (bill.tip ?? 0) * 2 })),
    )
    expect(right(M.into(mapping, frozen({ name: 'a', tip: 4 }))({ name: 'b' }))).toEqual({ name: 'b', tip: 4 })
  })

  it.each([
    [(one) => ({ ...one, price: one.price * one.qty }), { qty: 1 }],
    [(one) => ({ ...one, price: one.price * one.qty }), { qty: 4 }],
    [(one) => (one.vip ? doubling(one) : one), { vip: false }],
    [(one) => ({ ...one, price: one.price * (one.price > one.qty * 25 ? 2 : 3) }), { qty: 2 }],
    [(one) => ({ ...doubling(one), name: `${one.qty} at ${one.price}` }), { qty: 4 }],
  ])('refuses a patch that needs the value from before it: %#', (hook, patch) => {
    const result = resultOf(hooked(hook), patch)
    expect(faults(result)).toEqual(['missing price -> price'])
    expect(draw(left(result))).toContain('the value that price had before an after hook changed it')
    expect(statusOf(result)).toBe(422)
    follow(hooked(hook), { ...patch, price: 9 })
  })

  it('runs for the first time once its condition holds, and cannot be taken back', () => {
    const mapping = between(
      Item,
      Item,
      M.auto(),
      M.when(({ vip }) => vip, after(doubling)),
    )
    follow(mapping, { vip: true }, { ...item, vip: false })
    follow(mapping, { name: 'ink' })
    follow(mapping, { vip: false, price: 9 })
    expect(faults(resultOf(mapping, { vip: false }))).toEqual(['missing price -> price'])
  })

  it('is not passed over where its condition is in doubt', () => {
    const ifVip = M.when(({ vip }) => vip, after(doubling))
    follow(between(Item, Item, M.auto(), ifVip), { price: 9 })
    const blind = from(Item, M.routes({ name: 'name', price: 'price' }), ifVip)
    follow(blind, { name: 'ink' })
    expect(faults(resultOf(blind, { price: 9 }))).toEqual(['missing vip'])
    expect(statusOf(resultOf(blind, { vip: true }))).toBe(422)
  })

  it("is refused under stale: 'refuse', unless the patch gives what it changes", () => {
    expect(faults(resultOf(hooked(doubling), { name: 'ink' }, { stale: 'refuse' }))).toEqual(['missing price -> price'])
    expect(right(resultOf(hooked(doubling), { price: 1 }, { stale: 'refuse' })).price).toBe(2)
  })

  it('does not pass its result off as the source', () => {
    const offer = M.when(({ vip }) => !vip, M.route('price', 'offer'))
    expect(right(resultOf(from(Item, M.auto(), offer, after(doubling)), { vip: false })).offer).toBeUndefined()
    const undone = M.after(
      C.twoWay(
        C.map(doubling),
        C.map((one) => ({ ...one, price: one.price / 2 })),
      ),
    )
    follow(from(Item, M.auto(), offer, undone), { vip: false })
  })

  it('does not pass its result off as that of a mapping inside', () => {
    const inner = hooked((one) => ({ ...one, name: `${one.qty} at ${one.price}` }))
    const mapping = from(
      t.type({ item: Item }),
      M.route('item', C.nested(inner), 'item'),
      after((one) => ({ item: doubling(one.item) })),
    )
    expect(statusOf(patching(mapping, right(mapping.decode({ item })), { item: { qty: 4 } }))).toBe(422)
  })
})

describe.each([
  ['after', M.after],
  ['before', M.before],
])('an idempotent %s hook that has lost a value', (_, step) => {
  const losing = (hook) => between(Item, Item, M.auto(), step(C.map(hook)))

  it.each([
    ['price', (one) => ({ ...one, price: Math.min(one.price, one.qty * 10) }), { qty: 9 }, { qty: 2 }],
    ['price', (one) => (one.vip ? { ...one, price: 0 } : one), { vip: false }, { vip: true }],
    ['name', (one) => (one.vip ? { ...one, name: one.name.toUpperCase() } : one), { vip: false }, { qty: 2 }],
  ])('refuses just the patch that would bring it back: %#', (key, hook, needing, other) => {
    expect(left(resultOf(losing(hook), needing))).toMatchObject([{ code: 'missing', source: [key] }])
    follow(losing(hook), other)
    follow(losing(hook), { ...needing, [key]: item[key] })
  })
})

describe('a time stamp', () => {
  const Stamped = t.type({ ...fields, at: number })
  const stamping = (stamp, ...others) => {
    let clock = 100
    return between(
      Item,
      Stamped,
      M.auto(),
      M.constant(0, 'at'),
      after((one) => stamp(one, ++clock)),
      ...others,
    )
  }

  it.each([
    ['by a spread', (one, at) => ({ ...one, at })],
    ['in place', (one, at) => Object.assign(one, { at })],
    ['on a clone', (one, at) => ({ ...structuredClone(one), at })],
    ['after a look at the old one', (one, at) => (one.at === at ? one : { ...one, at })],
    ['beside a price that is doubled', (one, at) => ({ ...doubling(one), at })],
  ])('is set anew %s', (_, stamp) => {
    const mapping = stamping(stamp)
    const stored = right(mapping.decode(item))
    const { at, ...others } = right(patching(mapping, stored, { name: 'ink' }))
    expect(at).toBeGreaterThan(stored.at)
    expect({ ...others, at: stored.at }).toEqual({ ...stored, name: 'ink' })
  })

  it('is not stale, and is what a later hook reads', () => {
    const mapping = stamping(
      (one, at) => ({ ...one, at }),
      after((one) => ({ ...one, qty: one.at })),
    )
    expect(right(resultOf(mapping, { name: 'ink' }, { stale: 'refuse' }))).toMatchObject({ at: 102, qty: 102 })
  })
})

it('counts updates by a hook that reads the existing target', () => {
  const bump = C.scoped((one, { existing }) => E.right({ ...one, qty: (existing?.qty ?? 0) + 1 }))
  expect(right(resultOf(between(Item, Item, M.auto(), M.after(bump)), { name: 'ink' })).qty).toBe(2)
})

it('keeps what a hook does to its own argument', () => {
  const mapping = hooked((one) => Object.assign(one, { name: one.name.toUpperCase() }))
  follow(mapping, { name: 'ink' })
})

it('tidies a stored value that has never been through an idempotent hook', () => {
  const mapping = hooked((one) => ({ ...one, name: one.name.trim().toLowerCase(), price: Math.min(one.price, 50) }))
  expect(right(patching(mapping, { ...item, name: ' Pen' }, { qty: 1 }))).toEqual({ ...item, price: 50, qty: 1 })
})
