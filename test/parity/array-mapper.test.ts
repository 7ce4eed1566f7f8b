import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import { expect, test } from 'vitest'
import { right } from '../support/results.js'

const club = {
  name: 'Rooks',
  '#id': 12,
  hall: { town: 'Ghent' },
  players: [{ name: 'Lien', rating: 1900 }, { name: 'Bram' }],
  coaches: [{ surname: 'Maes' }],
}
const by = (template: Spec.Template) => right(right(Spec.fromTemplate(template)).decode(club))

test('a nested template has the shape of its result', () => {
  expect(by({ club: { title: 'name', town: 'hall.town' }, captain: 'players.0.name' })).toStrictEqual({
    club: { title: 'Rooks', town: 'Ghent' },
    captain: 'Lien',
  })
})

test('#text is a constant', () => {
  expect(by({ game: '#chess', literal: '#hall.town' })).toStrictEqual({ game: 'chess', literal: 'hall.town' })
})

test('##key reads the field #key', () => {
  expect(by({ id: '##id' })).toStrictEqual({ id: 12 })
})

test('a wildcard path collects', () => {
  expect(by({ names: 'players.*.name' })).toStrictEqual({ names: ['Lien', 'Bram'] })
})

test('a wildcard key builds a list of objects', () => {
  expect(by({ 'team.*': { who: 'players.*.name', club: 'name' } })).toStrictEqual({
    team: [
      { who: 'Lien', club: 'Rooks' },
      { who: 'Bram', club: 'Rooks' },
    ],
  })
})

test('a list of templates concatenates', () => {
  expect(by({ 'people.*': [{ who: 'players.*.name' }, { who: 'coaches.*.surname', role: '#coach' }] })).toStrictEqual({
    people: [{ who: 'Lien' }, { who: 'Bram' }, { who: 'Maes', role: 'coach' }],
  })
})

test('missing values leave no key', () => {
  expect(
    by({ street: 'hall.street', bank: { iban: 'account.iban' }, 'team.*': { elo: 'players.*.rating' } }),
  ).toStrictEqual({
    team: [{ elo: 1900 }, {}],
  })
})

test('typed routes collect, build lists and concatenate too', () => {
  const mapping = pipe(
    M.from(t.type({ players: t.array(t.type({ name: t.string })), coaches: t.array(t.type({ surname: t.string })) })),
    M.route('players.*.name', 'team.*.who'),
    M.route(
      [],
      C.concat(
        C.map(({ players }) => players.map(({ name }) => name)),
        C.map(({ coaches }) => coaches.map(({ surname }) => surname)),
      ),
      'people',
    ),
    M.build,
  )
  expect(mapping.decode(club)).toStrictEqual(
    E.right({ team: [{ who: 'Lien' }, { who: 'Bram' }], people: ['Lien', 'Bram', 'Maes'] }),
  )
})
