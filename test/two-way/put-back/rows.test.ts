import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { frozen, left, right } from '../../support/results.js'
import { from } from '../support.js'

const { string, number } = t
const listOf = (props) => from({ rows: t.array(t.type(props)) }, M.auto())
const withPins = (rows) => rows.map((row, index) => ({ ...row, pin: index }))
const tried = (forth, was, now, options?) => M.putBack(forth, frozen({ rows: was }), options)(frozen({ rows: now }))

/** For each edited row, the index of the old row whose hidden field it has. */
const origins = (forth, was, now, options?) => {
  const { rows } = right(tried(forth, withPins(was), now, options))
  expect(right(forth.decode({ rows }))).toEqual({ rows: now })
  return rows.map(({ pin }) => pin)
}

const expectRefusal = (result) => {
  expect(left(result).map(({ code }) => code)).toEqual(['irreversible'])
  expect(left(result)[0].message).toContain('"by"')
}

const seats = listOf({ seat: string, guest: string })
const seat = (seat, guest) => ({ seat, guest })
const lines = listOf({ sku: string, qty: number })
const line = (sku, qty) => ({ sku, qty })

describe('rows with a declared key', () => {
  const was = [seat('1A', 'Ida'), seat('1B', 'Max')]
  const traded = [seat('1A', 'Max'), seat('1B', 'Ida')]

  it('follow that key, whatever the other fields say', () => {
    expect(origins(seats, was, traded, { by: 'seat' })).toEqual([0, 1])
    expect(origins(seats, was, traded, { by: 'guest' })).toEqual([1, 0])
    expect(origins(seats, was, [seat('9C', 'Ida'), was[1]], { by: 'seat' })).toEqual([undefined, 1])
  })

  it('may have a key of several fields, which beats an id', () => {
    const cells = listOf({ id: number, x: number, y: number })
    const before = [
      { id: 1, x: 0, y: 0 },
      { id: 2, x: 0, y: 1 },
    ]
    const after = [
      { id: 1, x: 0, y: 1 },
      { id: 2, x: 1, y: 0 },
    ]
    expect(origins(cells, before, after, { by: ['x', 'y'] })).toEqual([1, undefined])
  })

  it('are new if their key is null, and keep their hidden fields if it always was', () => {
    const notes = listOf({ no: K.nullable(number), text: string })
    const note = (no, text) => ({ no, text })
    expect(origins(notes, [note(1, 'a')], [note(null, 'a'), note(null, 'b')], { by: 'no' })).toEqual([
      undefined,
      undefined,
    ])
    expect(origins(notes, [note(null, 'a')], [note(null, 'b'), note(null, 'a')], { by: 'no' })).toEqual([undefined, 0])
  })

  it('are refused if two edited ones claim one key', () =>
    expectRefusal(tried(lines, withPins([line('tea', 1)]), [line('tea', 2), line('tea', 3)], { by: 'sku' })))

  it.each([{ by: 'sead' }, { by: [] }, { by: 7 }, { key: 'seat' }, 'seat'])('make %j a fault', (options) =>
    expect(left(tried(seats, was, was, options))[0].code).toBe('invalid_mapping'),
  )
})

describe('rows with no declared key', () => {
  it.each([
    ['a rename where it stands', [line('tea', 1), line('jam', 2)], [line('chai', 1), line('jam', 2)], [0, 1]],
    ['a rename beside a new row', [line('tea', 1)], [line('chai', 1), line('jam', 2)], [0, undefined]],
    ['a move with a new amount', [line('tea', 1), line('jam', 2)], [line('jam', 2), line('tea', 7)], [1, 0]],
    ['a row that has nothing of the old one', [line('tea', 1)], [line('jam', 2)], [undefined]],
  ])('are followed through %s', (_, was, now, expected) => expect(origins(lines, was, now)).toEqual(expected))

  it('follow a field that is named like an id, wherever they move', () => {
    const row = (name, lineId) => ({ name, lineId })
    const forth = listOf({ name: string, lineId: number })
    expect(origins(forth, [row('a', 1), row('b', 2)], [row('c', 3), row('b', 2), row('z', 1)])).toEqual([
      undefined,
      1,
      0,
    ])
  })

  const users = listOf({ role: string, user: t.type({ id: number }) })
  const user = (role, id) => ({ role, user: { id } })
  const stock = listOf({ unit: string, qty: number })
  const kilos = (qty) => ({ unit: 'kg', qty })
  const boxes = listOf({ name: string, holds: t.array(string) })
  const box = (name, ...holds) => ({ name, holds })

  describe.each([
    ['two texts disagree', seats, [seat('1A', 'Ida'), seat('1B', 'Max')], [seat('1A', 'Max'), seat('1B', 'Ida')]],
    ['a text and a number disagree', lines, [line('tea', 1), line('jam', 2)], [line('tea', 2), line('jam', 1)]],
    [
      'a new row has the amount of a removed one',
      lines,
      [line('tea', 1), line('jam', 2)],
      [line('jam', 2), line('oil', 1)],
    ],
    ['a nested id changes', users, [user('owner', 1), user('guest', 2)], [user('owner', 3), user('guest', 2)]],
    [
      'either new row may be the renamed one',
      lines,
      [line('tea', 1), line('jam', 1)],
      [line('a', 1), line('b', 1), line('jam', 1)],
    ],
    ['an amount changes to that of the next row', stock, [kilos(1), kilos(2)], [kilos(2), kilos(3)]],
    [
      'a renamed row moves with its contents',
      boxes,
      [box('a', 'x'), box('b', 'y')],
      [box('b', 'y'), box('c', 'x', 'z')],
    ],
    ['names and contents disagree', boxes, [box('a', 'x'), box('b', 'y')], [box('b', 'x'), box('a', 'y')]],
    [
      'a row is renamed, and a row inside it edited',
      listOf({ name: string, lines: t.array(t.type({ sku: string, qty: number })) }),
      [{ name: 'a', lines: [line('tea', 1)] }],
      [{ name: 'b', lines: [line('tea', 2)] }],
    ],
  ])('where %s', (_, forth, was, now) => {
    it('are refused if they have hidden data', () => expectRefusal(tried(forth, withPins(was), now)))
    it('are written if they have none', () => expect(right(tried(forth, was, now))).toEqual({ rows: now }))
  })

  it('count unread fields, keys inside JSON text and one-way fields as hidden, but not the form of a value', () => {
    const now = [seat('1A', 'Max'), seat('1B', 'Ida')]
    const was = (more) => [seat('1A', 'Ida'), seat('1B', 'Max')].map((row, at) => ({ ...row, ...more(at) }))
    const through = (props, ...steps) => {
      const row = from(
        { seat: string, guest: string, ...props.required },
        M.routes({ seat: 'seat', guest: 'guest' }),
        ...steps,
      )
      return from(
        { rows: t.array(t.type({ seat: string, guest: string, ...props.required })) },
        M.route('rows', C.each(C.nested(row)), 'rows'),
      )
    }
    const plus = (more) => now.map((row) => ({ ...row, ...more }))
    const x = { required: { x: string } }
    expectRefusal(
      tried(
        through({ required: { x: t.union([string, t.undefined]) } }),
        was((at) => ({ x: `${at}` })),
        now,
      ),
    )
    expectRefusal(
      tried(
        through(x, M.route('x', C.json, C.decode(t.type({})), 'x')),
        was((at) => ({ x: `{"z":${at}}` })),
        plus({ x: {} }),
      ),
    )
    expectRefusal(
      tried(
        through(
          x,
          M.route(
            'x',
            C.map((text) => text.length),
            'x',
          ),
        ),
        was((at) => ({ x: `${at}` })),
        plus({ x: 1 }),
      ),
    )
    const priced = was(() => ({ x: '1.50' }))
    expect(right(tried(through(x, M.route('x', C.toNumber, 'x')), priced, plus({ x: 1.5 }))).rows).toEqual(
      plus({ x: '1.50' }),
    )
  })

  it('are refused if one of two equal rows goes, and only removed rows stood between them', () => {
    const was = [line('tea', 1), line('jam', 2), line('tea', 1)]
    expectRefusal(tried(lines, withPins(was), [line('tea', 1)]))
  })

  it('are refused if they are lists that trade places as they change', () => {
    const forth = from({ rows: t.array(t.array(t.type({ sku: string, qty: number }))) }, M.auto())
    const [tea, jam, oil] = [line('tea', 1), line('jam', 2), line('oil', 3)]
    expectRefusal(
      tried(
        forth,
        [withPins([tea]), withPins([jam])],
        [
          [jam, oil],
          [tea, oil],
        ],
      ),
    )
  })

  it('keep their unread fields in a match, also when its case changes', () => {
    const rows = t.array(t.intersection([t.type({ sku: string }), t.partial({ cost: number })]))
    const side = (kind) =>
      from(
        { kind: t.literal(kind), rows },
        M.constant(kind, 'type'),
        M.route('rows.*.sku', 'rows.*.code'),
        M.constant('kg', 'rows.*.unit'),
      )
    const forth = M.match('kind', { quote: side('quote'), order: side('order') })
    const stored = [
      { sku: 'tea', cost: 1 },
      { sku: 'jam', cost: 2 },
    ]
    const edited = ['jam', 'tea'].map((code) => ({ code, unit: 'kg' }))
    for (const type of ['quote', 'order'])
      expect(right(M.putBack(forth, { kind: 'quote', rows: stored })({ type, rows: edited }))).toEqual({
        kind: type,
        rows: stored.toReversed(),
      })
  })

  it('keep their hidden fields when they become another member of a union', () => {
    const Task = t.union([
      t.type({ id: number, state: t.literal('open'), due: K.date }),
      t.type({ id: number, state: t.literal('done'), due: K.isoDate, by: string }),
    ])
    const due = new Date(0)
    const forth = from({ rows: t.array(Task) }, M.auto())
    expect(
      right(tried(forth, [{ id: 1, state: 'open', due, pin: 0 }], [{ id: 1, state: 'done', due, by: 'Ida' }])).rows,
    ).toStrictEqual([{ id: 1, state: 'done', due: due.toISOString(), by: 'Ida', pin: 0 }])
  })
})

describe('rows that the target shows as columns', () => {
  const Seat = t.type({ seat: string, guest: string })
  const pick = (key) => C.each(C.nested(from({ [key]: string }, M.route(key, 'value'))))
  const wildcards = from({ rows: t.array(Seat) }, M.route('rows.*.seat', 'seats'), M.route('rows.*.guest', 'guests'))
  const was = [seat('1A', 'Ida'), seat('1B', 'Max')]
  const put = (rows, seats, guests, options?) => M.putBack(wildcards, frozen({ rows }), options)({ seats, guests })

  it('stay in place when one column is edited', () => {
    const traded = [seat('1A', 'Max'), seat('1B', 'Ida')]
    expect(right(put(was, ['1A', '1B'], ['Max', 'Ida'])).rows).toEqual(traded)
    expectRefusal(put(withPins(was), ['1A', '1B'], ['Max', 'Ida']))
    expect(right(put(withPins(was), ['1A', '1B'], ['Max', 'Ida'], { by: 'seats' })).rows).toEqual(withPins(traded))
    const nested = from(
      { rows: t.array(Seat) },
      M.route('rows', pick('seat'), 'seats'),
      M.route('rows', pick('guest'), 'guests'),
    )
    const view = right(nested.decode({ rows: was }))
    expect(right(M.putBack(nested, { rows: was })({ ...view, guests: view.guests.toReversed() })).rows).toEqual(traded)
  })

  it('are followed through all the columns at once', () => {
    const twice = withPins([seat('1A', 'Ida'), seat('1B', 'Ida')])
    expect(right(put(twice, ['1B'], ['Ida'])).rows).toEqual([twice[1]])
    expect(right(put(twice, ['2C', '1B', '1A'], ['Ida', 'Ida', 'Ida'])).rows).toEqual([
      seat('2C', 'Ida'),
      twice[1],
      twice[0],
    ])
  })

  it('move with a list that shows all that an unedited one does', () => {
    const both = from(
      { rows: t.array(Seat) },
      M.routes({ 'all.*.seat': 'rows.*.seat', 'all.*.guest': 'rows.*.guest', seats: 'rows.*.seat' }),
    )
    const result = M.putBack(both, { rows: withPins(was) })({ all: was.toReversed(), seats: ['1A', '1B'] })
    expect(right(result).rows).toEqual(withPins(was).toReversed())
  })
})

describe('a row that moves to another list', () => {
  const Card = t.type({ id: number, text: string, hours: number })
  const board = from({ todo: t.array(Card), done: t.array(Card) }, M.routes({ open: 'todo', closed: 'done' }))
  const [a, b] = [
    { id: 1, text: 'a', hours: 1 },
    { id: 2, text: 'b', hours: 1 },
  ]
  const put = (todo, done, open, closed) => M.putBack(board, frozen({ todo, done }))({ open, closed })

  it('takes its hidden fields along, also if it is edited', () => {
    const [pinnedA, pinnedB] = withPins([a, b])
    expect(right(put([pinnedA, pinnedB], [], [b], [a]))).toEqual({ todo: [pinnedB], done: [pinnedA] })
    expect(right(put([pinnedA], [pinnedB], [b], [{ ...a, text: 'z' }]))).toEqual({
      todo: [pinnedB],
      done: [{ ...pinnedA, text: 'z' }],
    })
  })

  it('is refused if nothing but its id is left of it', () => {
    const other = { id: 1, text: 'z', hours: 9 }
    expectRefusal(put(withPins([a]), [], [], [other]))
    expect(right(put([a], [], [], [other]))).toEqual({ todo: [], done: [other] })
  })

  it('is another row where each list numbers its own', () => {
    const result = put(withPins([a, b]), withPins([a]), [a], [a, b])
    expect(right(result).done).toEqual([{ ...a, pin: 0 }, b])
  })

  it('takes its children along in a tree', () => {
    const Node = t.recursion('Node', () => t.type({ id: number, kids: t.array(Node) }))
    const tree = from({ root: Node }, M.auto())
    const node = (id, ...kids) => ({ id, kids })
    const pinned = ({ id, kids }) => ({ id, kids: kids.map(pinned), pin: id })
    const [before, after] = [node(0, node(1, node(2, node(3))), node(4)), node(0, node(2, node(3)), node(5, node(4)))]
    expect(right(M.putBack(tree, { root: pinned(before) })({ root: after })).root).toEqual({
      ...pinned(after),
      kids: [pinned(after.kids[0]), node(5, pinned(node(4)))],
    })
  })
})
