import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { ISO, mapping } from './support.js'

const { string, number } = t
const { nullable } = K

const Row = t.type({ pet_id: nullable(number), pet_name: nullable(string), pet_born: nullable(string) })
const Pet = t.type({ id: number, name: nullable(string), born: nullable(K.date), kind: t.literal('pet') })
const toOwner = mapping(
  M.between(Row, t.type({ pet: nullable(Pet) })),
  M.route('pet_id', C.orElse(undefined), 'pet.id'),
  M.route('pet_name', 'pet.name'),
  M.route('pet_born', C.ifPresent(C.isoDate), 'pet.born'),
  M.constant('pet', 'pet.kind'),
)
const pairs = [
  [{ pet_id: null, pet_name: null, pet_born: null }, { pet: null }],
  [{ pet_id: 1, pet_name: null, pet_born: null }, { pet: { id: 1, name: null, born: null, kind: 'pet' } }],
  [{ pet_id: 2, pet_name: 'Rex', pet_born: ISO }, { pet: { id: 2, name: 'Rex', born: new Date(ISO), kind: 'pet' } }],
]
const [[unmatched]] = pairs

describe('the row of a LEFT JOIN', () => {
  it.each(pairs)('translates both ways: %j', (row, owner) => {
    expect(right(toOwner.decode(row))).toStrictEqual(owner)
    expect(right(right(M.reverse(toOwner)).map(owner))).toStrictEqual(row)
    for (const [old] of pairs)
      expect(right(M.putBack(toOwner, { ...old, z: 0 })(owner))).toStrictEqual({ ...row, z: 0 })
  })

  it('is not taken for unmatched while a column has a value', () => {
    expect(faults(toOwner.decode({ ...unmatched, pet_name: 'Rex' }))).toEqual(['missing pet_id -> pet.id'])
  })

  it('is cleared by a patch with a null parent, and left alone by one without', () => {
    for (const back of [right(M.reverse(M.partial(toOwner))), M.partial(right(M.reverse(toOwner)))]) {
      expect(right(back.map({ pet: null }))).toStrictEqual(unmatched)
      expect(right(back.map({}))).toStrictEqual({})
      expect(right(back.map({ pet: { name: 'Rex' } }))).toStrictEqual({ pet_name: 'Rex' })
    }
  })

  it('translates under wildcards', () => {
    const all = mapping(
      M.between(
        t.type({ rows: t.array(t.type({ id: nullable(number), name: nullable(string) })) }),
        t.type({ owners: t.array(t.type({ pet: nullable(t.type({ id: number, name: nullable(string) })) })) }),
      ),
      M.route('rows.*.id', C.each(C.orElse(undefined)), 'owners.*.pet.id'),
      M.route('rows.*.name', 'owners.*.pet.name'),
    )
    const rows = [
      { id: null, name: null },
      { id: 1, name: null },
    ]
    const owners = [{ pet: null }, { pet: { id: 1, name: null } }]
    expect(right(all.decode({ rows }))).toStrictEqual({ owners })
    expect(right(right(M.reverse(all)).map({ owners }))).toStrictEqual({ rows })
    expect(right(M.putBack(all, { rows: [{ id: 7, name: 'Rex' }, rows[1]] })({ owners }))).toStrictEqual({ rows })
  })
})

it('a null parent whose fields may all be null goes back as null columns', () => {
  const forth = mapping(
    M.between(t.type({ carPlate: nullable(string) }), t.type({ car: nullable(t.type({ plate: nullable(string) })) })),
    M.auto(),
  )
  expect(right(forth.decode({ carPlate: null }))).toEqual({ car: { plate: null } })
  expect(right(right(M.reverse(forth)).map({ car: null }))).toStrictEqual({ carPlate: null })
  expect(right(M.putBack(forth, { carPlate: 'B 1' })({ car: null }))).toStrictEqual({ carPlate: null })
})

it('a null parent in a patch clears a column that may also be absent, and is refused by one that cannot be null', () => {
  const patchesFor = (plate) =>
    right(
      M.reverse(
        M.partial(
          mapping(M.between(t.partial({ carPlate: plate }), t.type({ car: nullable(t.type({ plate })) })), M.auto()),
        ),
      ),
    )
  expect(right(patchesFor(nullable(string)).map({ car: null }))).toStrictEqual({ carPlate: null })
  expect(right(patchesFor(nullable(string)).map({}))).toStrictEqual({})
  expect(faults(patchesFor(string).map({ car: null }))).toHaveLength(1)
})

it('columns of the target make and remove a parent in the source, also where one stays null', () => {
  const forth = mapping(
    M.from(t.type({ car: nullable(t.type({ seats: number, plate: nullable(string) })) })),
    M.route('car.seats', C.orElse(null), 'seats'),
    M.route('car.plate', C.orElse(null), 'plate'),
  )
  const stored = { car: { seats: 2, plate: null } }
  expect(right(M.putBack(forth, { car: null })({ seats: 2, plate: null }))).toStrictEqual(stored)
  expect(right(M.putBack(forth, stored)({ seats: null, plate: null }))).toStrictEqual({ car: null })
})
