import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { left, right } from '../support/results.js'
import { between, follows, from, number, object, patching, statusOf, string } from './support.js'

const Lap = t.type({ id: number, secs: number })
const Race = t.type({ laps: t.array(Lap) })
const lap = (id, secs) => ({ id, secs })
const race = { laps: [lap(1, 50), lap(2, 70)] }
const BY_ID = { lists: { by: 'id' } }
const APPEND = { lists: 'append' }
const patched = (mapping, laps, options) => patching(mapping, right(mapping.decode(race)), { laps }, options)

describe('a reshaped list that a patch merges', () => {
  const steps = [C.sortBy('secs'), C.withIndex('rank')]
  const Ranked = t.type({ laps: t.array(t.type({ id: number, secs: number, rank: number })) })
  const ranking = from(Race, M.route('laps', ...steps, 'laps'))

  it.each([
    ['inferred', ranking],
    ['declared', between(Race, Ranked, M.route('laps', ...steps, 'laps'))],
  ])('is sorted and numbered as a whole, in a target that is %s', (_, mapping) => {
    for (const options of [BY_ID, APPEND])
      follows(mapping, race, { laps: [lap(3, 60)] }, { laps: [...race.laps, lap(3, 60)] }, options)
    follows(mapping, race, { laps: [lap(2, 40)] }, { laps: [lap(1, 50), lap(2, 40)] }, BY_ID)
  })

  it('keeps the undeclared keys of its elements', () => {
    const stored = { laps: [{ ...lap(1, 50), rank: 0, judge: 'Kim' }] }
    expect(right(patching(ranking, stored, { laps: [lap(2, 40)] }, BY_ID)).laps[1]).toEqual({
      ...lap(1, 50),
      rank: 1,
      judge: 'Kim',
    })
  })

  it('is judged as a whole', () => {
    const pair = from(Race, M.route('laps', C.sortBy('secs'), C.minLength(2), C.maxLength(2), 'laps'))
    expect(right(patched(pair, [lap(1, 90)], BY_ID))).toEqual({ laps: [lap(2, 70), lap(1, 90)] })
    expect(left(patched(pair, [lap(3, 1), lap(4, 2)], BY_ID))[0].rule).toBe('maxLength')
  })

  it.each([
    ['a total', M.route('laps.*.secs', C.sum, 'other')],
    ['a column', M.route('laps.*.secs', 'other')],
  ])('refuses %s of the elements that the patch gives, unless it drops the others', (_, step) => {
    const mapping = from(Race, M.route('laps', C.sortBy('secs'), 'laps'), step)
    expect(left(patched(mapping, [lap(3, 1)], BY_ID))).toMatchObject([{ code: 'missing', target: ['other'] }])
    follows(mapping, race, { laps: [lap(3, 1)] }, { laps: [lap(3, 1)] }, { lists: { by: 'id', others: 'drop' } })
  })

  it('replaces a list with no keys in which its elements look something up', () => {
    const mapping = from(
      t.type({ laps: t.array(Lap), grades: t.array(t.type({ secs: number, grade: string })) }),
      M.route('laps', 'laps'),
      M.route('grades', 'grades'),
      M.route(P.tuple('laps', 'grades'), C.withPartner('graded', { key: 'secs', partnerKey: 'secs' }), 'graded'),
    )
    const graded = (grade) => ({ laps: [lap(1, 50)], grades: [{ secs: 50, grade }] })
    follows(mapping, graded('B'), { grades: graded('A').grades }, graded('A'), BY_ID)
  })

  it('refuses an order by a field that is mapped away', () => {
    const ids = from(Lap, M.route('id', 'id'))
    const mapping = from(Race, M.route('laps', C.sortBy('secs'), C.each(C.nested(ids)), 'laps'))
    expect(left(patched(mapping, [lap(3, 1)], BY_ID))).toMatchObject([{ code: 'missing', target: ['laps'] }])
  })

  it.each([
    ['indexBy', C.indexBy('secs')],
    ['groupBy', C.groupBy('secs')],
  ])('keeps the other elements of a record from %s, and moves one whose key changes', (_, check) => {
    const mapping = from(Race, M.route('laps', check, 'bySecs'))
    for (const options of [BY_ID, APPEND])
      follows(mapping, race, { laps: [lap(3, 60)] }, { laps: [...race.laps, lap(3, 60)] }, options)
    follows(mapping, race, { laps: [lap(2, 40)] }, { laps: [lap(1, 50), lap(2, 40)] }, BY_ID)
  })
})

it('blames the caller for a null column that leaves half an object', () => {
  const mapping = between(
    t.type({ team_id: K.nullable(number), team_name: K.nullable(string) }),
    t.type({ team: K.nullable(t.type({ id: number, name: K.nullable(string) })) }),
    M.route('team_id', C.orElse(undefined), 'team.id'),
    M.route('team_name', 'team.name'),
  )
  expect(statusOf(patching(mapping, { team: { id: 1, name: 'Reds' } }, { team_id: null }))).toBe(422)
  expect(statusOf(patching(mapping, { team: { name: 'Reds' } }, { team_name: 'Blues' }))).toBe(500)
})

describe('a list that is reshaped and mapped element by element', () => {
  const Seat = object({ id: number, row: string, guests: t.array(string) }, { meal: string })
  const steps = [M.routes({ id: 'id', line: 'row', host: 'guests.0' }), M.route('meal', C.orElse('none'), 'meal')]
  const seat = C.nested(from(Seat, ...steps))
  const seating = (...checks) => from(t.type({ seats: t.array(Seat) }), M.route('seats', ...checks, 'seats'))
  const [a, b, c] = ['m', 'k', 'l'].map((row, id) => ({ id, row, guests: ['x'], meal: 'fish' }))
  const emptied = { id: a.id, row: a.row, guests: [] }

  it.each([
    ['sorted first', C.sortBy('row'), C.each(seat)],
    ['thinned out first', C.uniqueBy('row'), C.each(seat)],
    ['numbered first', C.withIndex('no'), C.each(seat)],
    ['sorted afterwards', C.each(seat), C.sortBy('line')],
    ['sorted if present', C.ifPresent(C.chain(C.sortBy('row'), C.each(seat)))],
    ['numbered afterwards', C.ifPresent(C.each(seat)), C.ifPresent(C.withIndex('no'))],
    ['filtered', C.filter(({ id }) => id < 9), C.each(seat)],
  ])('takes each element as a patch of the stored one: %s', (_, ...checks) => {
    const [mapping, source, patch] = [seating(...checks), { seats: [a, b] }, { seats: [c, emptied] }]
    follows(mapping, source, patch, { seats: [{ ...a, guests: [] }, b, c] }, { lists: { by: 'id' } })
    follows(mapping, source, patch, { seats: [c, { ...a, guests: [] }] }, { lists: { by: 'id', others: 'drop' } })
  })

  it('loses an element that its filter now refuses', () => {
    const mapping = seating(
      C.filter(({ guests }) => guests.length > 0),
      C.each(seat),
    )
    const options = { lists: { by: 'id' } }
    follows(mapping, { seats: [a, b] }, { seats: [{ ...a, guests: [] }, c] }, { seats: [b, c] }, options)
    expect(statusOf(patching(mapping, right(mapping.decode({ seats: [a] })), { seats: [emptied] }, options))).toBe(422)
  })

  it.each([
    ['indexed', C.indexBy('row'), C.values(seat)],
    ['grouped', C.groupBy('row'), C.values(C.each(seat))],
  ])('does so in a record too: %s', (_, ...checks) => {
    const [mapping, source, patch] = [seating(...checks), { seats: [a, b] }, { seats: [c, { ...emptied, row: 'z' }] }]
    const moved = { ...a, row: 'z', guests: [] }
    follows(mapping, source, patch, { seats: [moved, b, c] }, { lists: { by: 'id' } })
    follows(mapping, source, patch, { seats: [c, moved] }, { lists: { by: 'id', others: 'drop' } })
  })

  it('merges the lists inside its elements', () => {
    const Table = t.type({ id: number, seats: t.array(Seat) })
    const table = from(Table, M.route('id', 'id'), M.route('seats', C.indexBy('row'), 'seats'))
    const mapping = from(
      t.type({ tables: t.array(Table) }),
      M.route('tables', C.sortBy('id'), C.each(C.nested(table)), 'tables'),
    )
    const hall = (...seats) => ({ tables: [{ id: 1, seats }] })
    const sorting = M.route('tables.*.seats', C.each(C.sortBy('row')), 'tables.*.seats')
    const byColumns = from(t.type({ tables: t.array(Table) }), M.route('tables.*.id', 'tables.*.id'), sorting)
    follows(byColumns, hall(a), hall(b), hall(a, b), { lists: { by: 'id' } })
    follows(mapping, hall(a), hall(b), hall(a, b), { lists: { by: 'id' } })
    follows(mapping, hall(a), hall(b), hall(b), { lists: { by: 'id', others: 'drop' } })
  })

  it('is merged where only a check point says that it is a list', () => {
    const mapping = from(
      t.type({ seats: t.unknown }),
      M.route('seats', C.decode(t.UnknownArray), C.each(C.decode(Seat)), 'seats'),
    )
    follows(mapping, { seats: [a] }, { seats: [c] }, { seats: [a, c] }, { lists: { by: 'id' } })
  })
})

it('merges the lists of a whole input of firstOf before it sorts and counts them', () => {
  const Pile = t.type({ rows: t.array(t.type({ id: number })) })
  const sorted = from(Pile, M.route('rows', C.sortBy('id'), 'rows'))
  const counted = from(
    Pile,
    M.auto(),
    M.compute(({ rows }) => rows.length, 'count'),
  )
  const [one, two] = [{ id: 1 }, { id: 2 }]
  for (const option of [sorted, counted]) {
    const mapping = M.firstOf(from(t.type({ text: string }), M.auto()), option)
    follows(mapping, { rows: [two] }, { rows: [one] }, { rows: [two, one] }, { lists: { by: 'id' } })
  }
})

it('replaces a list whose elements are made from lists, and have no keys', () => {
  const Shelf = t.type({ id: number, boxes: t.array(t.type({ labels: t.array(string) })) })
  const mapping = from(
    t.type({ shelves: t.array(Shelf) }),
    M.route(
      'shelves',
      C.each(C.nested(from(Shelf, M.route('id', 'id'), M.route('boxes.*.labels', C.each(C.toList), 'labels')))),
      'shelves',
    ),
  )
  const store = (label) => ({ shelves: [{ id: 1, boxes: [{ labels: [label] }] }] })
  follows(mapping, store('a'), store('b'), store('b'), { lists: { by: 'id' } })
})

it('merges a list in an Option by key', () => {
  const Pile = t.type({ rows: K.option(t.array(t.type({ id: number, size: number }))) })
  const [one, two] = [1, 2].map((id) => ({ id, size: id }))
  const options = { lists: { by: 'id' } }
  const sorted = from(Pile, M.route('rows', C.ifSome(C.sortBy('size')), 'rows'))
  follows(sorted, { rows: [two] }, { rows: [one] }, { rows: [two, one] }, options)
  follows(sorted, { rows: null }, { rows: [two, one] }, { rows: [two, one] }, options)
  follows(from(Pile, M.auto()), { rows: [one, two] }, { rows: [{ id: 2 }] }, { rows: [one, two] }, options)
})
