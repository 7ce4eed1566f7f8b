import { createRequire } from 'node:module'
import * as fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { NumberFromString, optionFromNullable } from 'io-ts-types'
import { Iso, Lens } from 'monocle-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../../support/results.js'
import { cents, from, ISO, mapping, size } from '../support.js'

const { string, number } = t
const edit = (forth, original, change) => {
  const view = frozen(right(forth.decode(frozen(original))))
  return M.putBack(forth, original)(frozen({ ...view, ...(typeof change === 'function' ? change(view) : change) }))
}
const put = (forth, original, change) => right(edit(forth, original, change))

describe('putBack on real GitHub payloads', () => {
  const payloads = createRequire(import.meta.url)('@octokit/webhooks-examples').find(
    ({ name }) => name === 'issues',
  ).examples
  const Issue = t.intersection([
    t.type({
      number,
      title: string,
      body: K.nullable(string),
      created_at: K.isoDate,
      user: t.type({ login: string, id: number }),
    }),
    t.partial({ labels: t.array(t.type({ id: number, name: string, color: string })) }),
  ])
  const toIssue = from(
    { action: string, issue: Issue },
    M.route('issue.title', C.trim, 'title'),
    M.route('issue.body', C.orElse(''), 'description'),
    M.routes({ opened: 'issue.created_at', author: 'issue.user.login', 'labels.*.name': 'issue.labels.*.name' }),
    M.compute(({ issue }) => `#${issue.number}`, 'ref'),
  )

  it('changes the title and nothing else, though reverse refuses the mapping', () => {
    expect(left(M.reverse(toIssue)).length).toBeGreaterThan(0)
    expect(payloads.length).toBeGreaterThan(20)
    for (const payload of payloads) {
      const result = put(toIssue, payload, { title: 'New' })
      expect(JSON.stringify(result)).toBe(JSON.stringify({ ...payload, issue: { ...payload.issue, title: 'New' } }))
      expect(result.repository).toBe(payload.repository)
      expect(result.issue.user).toBe(payload.issue.user)
    }
  })

  it('gives the document back for an unedited view', () => {
    for (const payload of payloads) expect(put(toIssue, payload, {})).toBe(payload)
  })
})

describe('putBack', () => {
  it('encodes what changed, and keeps the text of what did not', () => {
    const forth = from(
      { a: K.isoDate, b: K.isoDate, n: string, m: number },
      M.routes({ a: 'a', b: 'b' }),
      M.route('n', C.toNumber, 'n'),
      M.route('m', C.toNumber, 'm'),
    )
    const original = { a: '2020-01-01T01:00:00+01:00', b: '2020-01-01', n: '1.50', m: 1, more: true }
    expect(put(forth, original, { b: new Date(ISO) })).toStrictEqual({ ...original, b: ISO })
    expect(put(forth, original, { n: 2, m: 2 })).toStrictEqual({ ...original, n: '2', m: 2 })
  })

  it('keeps null apart from absent, and leaves a default unwritten', () => {
    const forth = mapping(
      M.from(t.partial({ a: K.nullable(string), b: string })),
      M.route('a', 'x'),
      M.route('b', C.orElse('-'), 'y'),
    )
    expect(put(forth, { a: 'a' }, { x: null })).toStrictEqual({ a: null })
    expect(put(forth, { a: 'a' }, { x: undefined })).toStrictEqual({})
    expect(put(forth, {}, { y: 'b' })).toStrictEqual({ b: 'b' })
  })

  it('keeps prototypes, and takes keys as data', () => {
    class Row {}
    const forth = from({ a: t.record(string, number) }, M.route('a', 'x'))
    const result = put(forth, Object.assign(new Row(), { a: { gone: 1, kept: 2 } }), {
      x: JSON.parse('{"kept":2,"__proto__":3}'),
    })
    expect(result).toBeInstanceOf(Row)
    expect(Object.entries(result.a)).toEqual([
      ['kept', 2],
      ['__proto__', 3],
    ])
  })

  it('sees the keys that a record adds to an object', () => {
    const forth = from({ a: t.intersection([t.type({ n: number }), t.record(string, number)]) }, M.route('a', 'x'))
    expect(put(forth, { a: { n: 1 } }, { x: { n: 1, more: 2 } })).toEqual({ a: { n: 1, more: 2 } })
  })

  it('rebuilds an instance with private state, on either side', () => {
    class Money {
      #n
      constructor(n) {
        this.#n = n
      }
      getAmount() {
        return this.#n
      }
    }
    const Codec = K.instance(Money, { amount: number }, ({ amount }) => new Money(amount))
    const forth = mapping(M.between(Codec, Codec), M.route('amount', cents, 'amount'))
    const result = right(M.putBack(forth, Object.assign(new Money(100), { note: 'x' }))(new Money(2)))
    expect([result.getAmount(), result.note]).toEqual([200, 'x'])
    expect(right(M.putBack(forth, { amount: 100, z: 1 })(new Money(2)))).toStrictEqual({ amount: 200, z: 1 })
  })

  it('keeps the undeclared keys inside JSON text, and goes through opaque codecs', () => {
    const forth = from(
      { meta: string, o: optionFromNullable(NumberFromString) },
      M.route('meta', C.json, C.decode(t.type({ at: K.isoDate, n: number })), 'm'),
      M.route('o', 'o'),
    )
    const original = { meta: '{"at":"2020-01-01","n":1,"z":0}', o: '1' }
    expect(put(forth, original, ({ m, o }) => ({ m: { ...m, n: 2 }, o: { ...o, value: 5 } }))).toEqual({
      meta: '{"at":"2020-01-01","n":2,"z":0}',
      o: '5',
    })
  })

  it('makes and removes a nullable parent of flattened fields', () => {
    const forth = from(
      { m: K.nullable(t.type({ title: string, at: K.isoDate, v: t.literal(1) })) },
      M.routes({ title: 'm.title', at: 'm.at' }),
    )
    const original = { m: { title: 'a', at: ISO, v: 1 } }
    expect(put(forth, { m: null }, { title: 'a', at: new Date(ISO) })).toEqual(original)
    expect(put(forth, original, { title: undefined, at: undefined })).toEqual({ m: null })
    expect(faults(edit(forth, original, { title: undefined }))).toEqual(['irreversible m.title -> title'])
  })

  it('goes through fragments, hooks, compositions, optics and open sources', () => {
    const shift = C.twoWay(
      C.map((v) => ({ ...v, n: v.n + 1 })),
      C.map((v) => ({ ...v, n: v.n - 1 })),
    )
    const hooked = from({ n: number, k: number }, M.before(shift), M.auto(), M.after(shift), M.after(E.right))
    const included = from({ a_n: number, a_k: number }, M.include(hooked, { prefix: 'a_' }))
    expect(put(included, { a_n: 1, a_k: 1, z: 0 }, { n: 10, k: 5 })).toEqual({ a_n: 8, a_k: 5, z: 0 })
    const composed = pipe(included, M.compose(from({ n: number }, M.route('n', C.toText, 'text'))))
    expect(put(composed, { a_n: 1, a_k: 1 }, { text: '4' })).toEqual({ a_n: 2, a_k: 1 })
    const kelvin = Lens.fromProp()('c').composeIso(
      new Iso(
        (c) => c + 273,
        (k) => k - 273,
      ),
    )
    expect(put(from({ c: number }, M.route(kelvin, 'k')), { c: 1, z: 0 }, { k: 300 })).toEqual({ c: 27, z: 0 })
    const open = mapping(M.to(t.type({ createdAt: K.isoDate })), M.auto())
    expect(put(open, { created_at: '2020-01-01', z: 0 }, { createdAt: new Date(ISO) })).toEqual({
      created_at: ISO,
      z: 0,
    })
  })

  it('writes to the alternative, and by the conditional route, that was read', () => {
    const either = mapping(M.from(t.partial({ a: string, b: string })), M.route(P.firstOf('a', 'b'), 'x'))
    expect(put(either, { b: '1' }, { x: '2' })).toEqual({ b: '2' })
    const chosen = from(
      { a: string, b: string },
      M.when((_, context) => context === 'b', M.route('b', 'x')),
      M.route('a', 'x'),
    )
    expect(put(chosen, { a: '', b: '' }, { x: '2' })).toEqual({ a: '2', b: '' })
    expect(put(M.configure({ context: 'b' })(chosen), { a: '', b: '' }, { x: '2' })).toEqual({ a: '', b: '2' })
  })

  it('edits within a case of a match, and moves to another', () => {
    const side = (kind, key) =>
      from({ kind: t.literal(kind), id: number, [key]: string }, M.route(key, 'ref'), M.constant(kind, 'type'))
    const forth = M.match('kind', { card: side('card', 'no'), cash: side('cash', 'till') })
    const original = { kind: 'card', id: 1, no: 'x', z: 0 }
    expect(put(forth, original, { ref: 'y' })).toEqual({ ...original, no: 'y' })
    expect(put(forth, original, { type: 'cash' })).toStrictEqual({ kind: 'cash', id: 1, till: 'x', z: 0 })
  })

  it('edits deep in a recursion, and never drops what maxDepth hides', () => {
    const Row = t.recursion('Row', () => t.type({ name: string, kids: t.array(Row) }))
    const toTree = mapping(
      M.between(Row, Row),
      M.route('name', 'name'),
      M.route('kids', C.each(C.nested(M.lazy(() => toTree))), 'kids'),
    )
    const original = { name: 'a', kids: [{ name: 'b', kids: [], z: 1 }] }
    expect(put(toTree, original, { kids: [{ name: 'c', kids: [] }] }).kids).toEqual([{ name: 'c', kids: [], z: 1 }])
    expect(faults(edit(M.configure({ maxDepth: 0 })(toTree), original, { kids: [{ name: 'c', kids: [] }] }))).toEqual([
      'irreversible kids -> kids',
    ])
  })
})

describe('putBack in lists', () => {
  const Line = t.type({ sku: string, qty: string })
  const toLine = mapping(M.from(Line), M.route('sku', 'code'), M.route('qty', C.toInt, 'n'))
  const ways = {
    nested: from({ items: t.array(Line) }, M.route('items', C.each(C.nested(toLine)), 'lines')),
    wildcards: from(
      { items: t.array(Line) },
      M.route('items.*.sku', 'lines.*.code'),
      M.route('items.*.qty', C.each(C.toInt), 'lines.*.n'),
    ),
  }
  const [a, b, c] = ['a', 'b', 'c'].map((sku) => ({ sku, qty: '1', secret: sku }))

  describe.each(Object.keys(ways))('by %s', (way) => {
    const lines = (change, items = [a, b, c]) =>
      put(ways[way], { items }, (view) => ({ lines: change(view.lines) })).items

    it('keeps hidden fields with their elements', () => {
      expect(lines(([x, y, z]) => [x, { ...y, n: 2 }, z])).toEqual([a, { ...b, qty: '2' }, c])
      expect(lines(([x, y, z]) => [x, { ...y, code: 'q' }, z])).toEqual([a, { ...b, sku: 'q' }, c])
      expect(lines(([x, , z]) => [z, { ...x, n: 2 }])).toEqual([c, { ...a, qty: '2' }])
      expect(lines(([, y]) => [y])[0]).toBe(b)
    })

    it("gives a new element no other's hidden fields", () => {
      expect(lines(([, y, z]) => [y, z, { code: 'q', n: 1 }])).toEqual([b, c, { sku: 'q', qty: '1' }])
      expect(lines(([x, , z]) => [x, { code: 'q', n: 9 }, z])).toEqual([a, { sku: 'q', qty: '9' }, c])
    })

    it('refuses to guess which of two look-alikes was removed', () => {
      const twin = { ...a, secret: 'other' }
      expect(faults(edit(ways[way], { items: [a, twin] }, ({ lines }) => ({ lines: lines.slice(1) })))).toEqual([
        'irreversible items -> lines',
      ])
      expect(lines(([, y, z]) => [y, z], [a, b, twin])).toEqual([b, twin])
      expect(lines(([x]) => [x], [a, { ...a }])).toEqual([a])
    })
  })

  it('follows ids through any mix of edits, additions, removals and moves', () => {
    const forth = from({ rows: t.array(t.type({ id: number, text: string })) }, M.route('rows', 'rows'))
    const rows = fc.uniqueArray(fc.record({ id: fc.nat(6), text: fc.constantFrom('x', 'y') }), {
      selector: ({ id }) => id,
    })
    fc.assert(
      fc.property(rows, rows, (was, now) => {
        const original = { rows: was.map((row) => ({ ...row, hidden: row.id })) }
        const expected = now.map((row) =>
          was.some(({ id }) => id === row.id) ? { ...row, hidden: row.id } : { ...row },
        )
        expect(put(forth, original, { rows: now }).rows).toEqual(expected)
      }),
    )
  })

  it('refuses a new element that lacks a field, and numbers that may have moved or changed', () => {
    const codes = from({ items: t.array(Line) }, M.route('items.*.sku', 'codes'))
    expect(faults(edit(codes, { items: [a] }, { codes: ['a', 'q'] }))).toEqual(['irreversible items.1.qty'])
    const counts = from({ items: t.array(t.type({ n: number })) }, M.route('items.*.n', 'ns'))
    expect(faults(edit(counts, { items: [{ n: 1 }, { n: 2 }] }, { ns: [2, 4] }))).toEqual(['irreversible items -> ns'])
    expect(put(from({ ns: t.array(number) }, M.auto()), { ns: [1, 2] }, { ns: [2, 4] })).toEqual({ ns: [2, 4] })
  })

  it('edits Sets, Maps and tuples', () => {
    const forth = from({ s: K.set(K.isoDate), m: K.map(string, Line), p: t.tuple([K.isoDate, number]) }, M.auto())
    const original = { s: new Set(['2020-01-01']), m: new Map([['k', a]]), p: ['2020-01-01', 1] }
    const change = ({ s, p }) => ({
      s: new Set([...s, new Date(ISO)]),
      m: new Map([['k', { sku: 'a', qty: '2' }]]),
      p: [p[0], 2],
    })
    expect(put(forth, original, change)).toEqual({
      s: new Set(['2020-01-01', ISO]),
      m: new Map([['k', { ...a, qty: '2' }]]),
      p: ['2020-01-01', 2],
    })
  })
})

it('putBack tells a Set from an array of the same elements', () => {
  const loose = from({ a: t.unknown }, M.auto())
  for (const [was, now] of [
    [new Set(), []],
    [new Set([1]), [1, 1]],
    [[1], new Set([1])],
    [{ b: [1] }, { b: new Set([1, 2]) }],
  ])
    expect(right(M.putBack(loose, { a: was })({ a: now }))).toStrictEqual({ a: now })
})

it('putBack takes a list of Maps whose keys are no text', () => {
  const [was, now] = [1, 2].map((value) => ({ a: [new Map([[Object.create(null), value]])] }))
  expect(right(M.putBack(from({ a: t.unknown }, M.auto()), was)(now))).toEqual(now)
})

describe('what putBack refuses', () => {
  const forth = from(
    { a: string, b: string, csv: string, secret: string },
    M.route('a', C.nonEmpty, 'name'),
    M.route('a', C.upper, 'shout'),
    M.route('b', size, 'length'),
    M.route('csv', C.split(','), 'list'),
    M.compute(({ a }) => `${a}!`, 'bang'),
    M.constant('x', 'kind'),
    M.group('admin', M.route('secret', 'secret')),
  )
  const original = { a: 'a', b: 'b', csv: '', secret: 's' }

  it.each([
    [{ bang: '?' }, 'irreversible -> bang', 'it is computed'],
    [{ kind: 'y' }, 'irreversible -> kind', 'it is a constant'],
    [{ length: 9 }, 'irreversible b -> length', 'the check point size has no inverse'],
    [{ name: 'x', shout: 'Y' }, 'irreversible a -> shout', 'the change to name writes the same source field'],
    [{ list: ['a,b'] }, 'irreversible csv -> list', 'reads the same'],
    [{ secret: 'mine' }, 'irreversible secret -> secret', 'cannot be written back'],
    [{ name: '' }, 'invalid_value a -> name', 'empty'],
    [{ name: 1 }, 'invalid_type a -> name', 'expected string'],
  ])('%j', (change, fault, message) => {
    const result = edit(forth, original, change)
    expect(faults(result)).toEqual([fault])
    expect(left(result)[0].message).toContain(message)
  })

  it('takes changes that agree, and a change that a normaliser will tidy', () => {
    expect(put(forth, original, { name: 'x', shout: 'X', bang: 'x!' }).a).toBe('x')
    expect(put(forth, original, { shout: 'x' }).a).toBe('x')
  })

  it('reports a bad original or mapping, and never throws', () => {
    expect(faults(M.putBack(forth, { ...original, a: 1 })({}))[0]).toMatch(/^invalid_type a/)
    expect(left(M.putBack(null, {})({}))[0].code).toBe('invalid_mapping')
    const throwing = C.twoWay(E.right, () => {
      throw new Error('no')
    })
    expect(left(edit(from({ a: string }, M.route('a', throwing, 'b')), { a: '' }, { b: 'x' }))[0].cause).toEqual(
      new Error('no'),
    )
    const loose = from({ a: t.unknown }, M.auto())
    const anything = fc.anything({
      withMap: true,
      withSet: true,
      withDate: true,
      withBigInt: true,
      withNullPrototype: true,
    })
    fc.assert(
      fc.property(anything, anything, (was, now) => {
        const result = right(M.putBack(loose, { a: was })({ a: now }))
        expect(right(M.putBack(loose, result)({ a: now }))).toBe(result)
      }),
    )
  })
})
