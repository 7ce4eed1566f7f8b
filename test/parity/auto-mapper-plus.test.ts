import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'
import * as Rows from 'routelens/Rows'
import { expect, test } from 'vitest'
import { right } from '../support/results.js'

const Track = t.type({ title: t.string, playTime: t.number })
const track = { title: 'Dune', playTime: 180 }
const Listed = t.type({ title: t.string, seconds: t.number })
const toListed = pipe(M.between(Track, Listed), M.auto(), M.route('playTime', 'seconds'), M.build)
const listed = { title: 'Dune', seconds: 180 }

test('fields of the same name map by default', () => {
  expect(pipe(M.between(Track, Track), M.auto(), M.build).map(track)).toStrictEqual(E.right(track))
})

test('mapFrom computes a field', () => {
  const mapping = pipe(
    M.from(Track),
    M.compute(({ playTime }) => playTime / 60, 'minutes'),
    M.build,
  )
  expect(mapping.map(track)).toStrictEqual(E.right({ minutes: 3 }))
})

test('ignore leaves a field out', () => {
  const mapping = pipe(M.between(Track, t.partial(Track.props)), M.auto(), M.ignore('playTime'), M.build)
  expect(mapping.map(track)).toStrictEqual(E.right({ title: 'Dune' }))
})

test('mapTo runs another mapping on a field', () => {
  const mapping = pipe(M.from(t.type({ single: Track })), M.route('single', C.nested(toListed), 'single'), M.build)
  expect(mapping.map({ single: track })).toStrictEqual(E.right({ single: listed }))
})

test('fromProperty reads a field of another name', () => {
  expect(toListed.map(track)).toStrictEqual(E.right(listed))
})

test('many sources map at once', () => {
  expect(Rows.all(toListed)([track, { title: 'Reef', playTime: 5 }])).toStrictEqual(
    E.right([listed, { title: 'Reef', seconds: 5 }]),
  )
})

class Disc {
  constructor(
    readonly title: string,
    readonly madeBy = 'constructor',
  ) {}
}

test('a factory constructs the target', () => {
  const codec = K.instance(Disc, { title: t.string }, ({ title }) => new Disc(title, 'factory'))
  expect(pipe(M.between(Track, codec), M.auto(), M.build).map(track)).toStrictEqual(
    E.right(new Disc('Dune', 'factory')),
  )
})

test('the constructor is skipped', () => {
  const disc = right(
    pipe(M.between(Track, K.instance(Disc, { title: t.string }, 'bare')), M.auto(), M.build).map(track),
  )
  expect([disc.constructor, { ...disc }]).toStrictEqual([Disc, { title: 'Dune' }])
})

test('a map is reversed', () => {
  expect(right(M.reverse(toListed)).map(listed)).toStrictEqual(E.right(track))
})

test('a map is copied and overridden', () => {
  const loud = pipe(M.extend(toListed), M.route('title', C.upper, 'title'), M.build)
  expect([loud.map(track), toListed.map(track)]).toStrictEqual([E.right({ ...listed, title: 'DUNE' }), E.right(listed)])
})

test.each([
  ['camel', { title: 'Dune', playTime: 180 }],
  ['snake', { title: 'Dune', play_time: 180 }],
  ['pascal', { Title: 'Dune', PlayTime: 180 }],
  ['kebab', { title: 'Dune', 'play-time': 180 }],
] as const)('the %s convention is written and read', (style, spelt) => {
  const finder = PathFinder.convention(style)
  expect(pipe(M.from(Track), M.discover(finder), M.build).map(track)).toStrictEqual(E.right(spelt))
  expect(pipe(M.to(Track), M.discover(finder), M.build).decode(spelt)).toStrictEqual(E.right(track))
})

test('a convention is custom', () => {
  const dotted: PathFinder.PathFinder = ({ target = [] }) =>
    E.right(target.map(({ name }) => ({ from: [name.replace(/[A-Z]/g, '.$&').toLowerCase()], to: [name] })))
  expect(pipe(M.to(Track), M.discover(dotted), M.build).decode({ title: 'Dune', 'play.time': 180 })).toStrictEqual(
    E.right(track),
  )
})

test('a callback gives the names', () => {
  const mapping = pipe(M.from(Track), M.discover(PathFinder.byName((name) => `x_${name}`)), M.build)
  expect(mapping.map(track)).toStrictEqual(E.right({ x_title: 'Dune', x_playTime: 180 }))
})

test('maps share their defaults as a step', () => {
  const defaults = M.shared((draft: M.Draft<{ title: string }, { title: string }>) =>
    pipe(draft, M.route('title', C.lower, 'title')),
  )
  expect(pipe(M.between(Track, Track), defaults, M.auto(), M.build).map(track)).toStrictEqual(
    E.right({ ...track, title: 'dune' }),
  )
  expect(pipe(M.between(Listed, Listed), defaults, M.auto(), M.build).map(listed)).toStrictEqual(
    E.right({ ...listed, title: 'dune' }),
  )
})

test('an open target takes every source field', () => {
  const mapping = pipe(M.between(Track, t.record(t.string, t.unknown)), M.discover(PathFinder.copyAll), M.build)
  expect(mapping.map(track)).toStrictEqual(E.right(track))
})

test('a custom mapper does the whole job', () => {
  const mapping = M.custom(Track, Listed, ({ title, playTime }) => E.right({ title: `"${title}"`, seconds: playTime }))
  expect(mapping.map(track)).toStrictEqual(E.right({ title: '"Dune"', seconds: 180 }))
})
