import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
import { copy, follows, from, number, object, patching, statusOf, string } from './support.js'

describe("nulls: 'remove'", () => {
  const REMOVE = { nulls: 'remove' }
  const anything = M.custom(t.unknown, t.unknown, C.chain())

  // The test cases of RFC 7386, appendix A.
  it.each([
    [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
    [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
    [{ a: 'b' }, { a: null }, {}],
    [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
    [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
    [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
    [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
    [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
    [
      ['a', 'b'],
      ['c', 'd'],
      ['c', 'd'],
    ],
    [{ a: 'b' }, ['c'], ['c']],
    [{ a: 'foo' }, null, null],
    [{ a: 'foo' }, 'bar', 'bar'],
    [{ e: null }, { a: 1 }, { e: null, a: 1 }],
    [[1, 2], { a: 'b', c: null }, { a: 'b' }],
    [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
  ])('makes of %j and %j what RFC 7386 does', (original, patch, result) => {
    expect(right(patching(anything, original, patch, REMOVE))).toStrictEqual(result)
  })

  const Profile = object(
    { name: K.nullable(string), links: t.record(string, string), marks: t.array(t.type({ n: K.nullable(number) })) },
    { mood: string, size: K.withDefault(number, 10), desk: t.partial({ row: number, seat: number }) },
  )
  const mapping = from(
    Profile,
    M.auto(),
    M.route('mood', C.orElse('calm'), 'mood'),
    M.compute(({ links }) => Object.keys(links).length, 'count'),
  )
  const least = { name: 'n', links: { a: '1', b: '2' }, marks: [] }

  it('removes from the source, so that defaults and computed fields follow', () => {
    follows(
      mapping,
      { ...least, mood: 'sad', size: 3, desk: {} },
      { mood: null, size: null, desk: null },
      least,
      REMOVE,
    )
    follows(mapping, least, { links: { a: null, c: null } }, { ...least, links: { b: '2' } }, REMOVE)
  })

  it('leaves nulls out of a new object, and in a list', () => {
    const marks = [{ n: null }]
    follows(mapping, least, { desk: { row: 1, seat: null }, marks }, { ...least, desk: { row: 1 }, marks }, REMOVE)
  })

  it.each([M.before, M.after])('removes an entry of a record past a hook', (hook) => {
    const hooked = from(t.type({ links: t.record(string, string) }), M.auto(), hook(C.map((one) => ({ ...one }))))
    follows(hooked, { links: { a: '1', b: '2' } }, { links: { a: null } }, { links: { b: '2' } }, REMOVE)
  })

  it('refuses to remove a required field', () => {
    expect(faults(patching(mapping, right(mapping.decode(least)), { name: null }, REMOVE))).toEqual([
      'missing name -> name',
    ])
  })
})

describe('lists: { by }', () => {
  const Song = object({ secs: number }, { no: K.nullable(number), mix: string })
  const Album = t.type({ songs: t.array(Song) })
  const toTrack = from(Song, M.routes({ id: 'no', secs: 'secs' }), M.route('mix', C.orElse('mono'), 'mix'))
  const length = M.compute(({ songs }) => songs.reduce((sum, { secs }) => sum + secs, 0), 'length')
  const nested = from(Album, M.route('songs', C.each(C.nested(toTrack)), C.maxLength(4), 'tracks'), length)
  const wild = from(
    Album,
    M.routes({ 'tracks.*.id': 'songs.*.no', 'tracks.*.secs': 'songs.*.secs', 'tracks.*.mix': 'songs.*.mix' }),
    M.constant('s', 'tracks.*.unit'),
    length,
  )
  const songs = [
    { no: 1, secs: 10, mix: 'stereo' },
    { no: 2, secs: 20 },
  ]
  const BY_ID = { lists: { by: 'id' } }

  describe.each([
    ['nested', nested],
    ['wildcards', wild],
  ])('through %s', (_, mapping) => {
    const stored = right(mapping.decode({ songs }))

    it('patches elements, and a total follows the whole list', () => {
      follows(
        mapping,
        { songs },
        { songs: [{ no: 1, secs: 5 }] },
        { songs: [{ ...songs[0], secs: 5 }, songs[1]] },
        BY_ID,
      )
      expect(right(patching(mapping, stored, { songs: [{ no: 1, secs: 5 }] }, BY_ID)).tracks[1]).toBe(stored.tracks[1])
    })

    it('adds each element whose key is null or absent', () => {
      for (const added of [
        [
          { no: null, secs: 1 },
          { no: null, secs: 2 },
        ],
        [{ secs: 1 }, { secs: 2 }],
      ])
        follows(mapping, { songs }, { songs: added }, { songs: [...songs, ...added] }, BY_ID)
    })

    it('needs all of a new element', () => {
      const result = patching(mapping, stored, { songs: [{ no: 2 }, { no: 3 }] }, BY_ID)
      expect(result.left).toMatchObject([{ code: 'missing', source: ['songs', 1, 'secs'] }])
    })

    it('adds, changes and drops in one go', () => {
      const options = { lists: { by: 'id', others: 'drop' } }
      const added = { no: 3, secs: 3 }
      follows(
        mapping,
        { songs },
        { songs: [added, { no: 1, secs: 1 }] },
        { songs: [added, { ...songs[0], secs: 1 }] },
        options,
      )
      follows(mapping, { songs }, { songs: [] }, { songs: [] }, options)
    })

    it('applies elements with one key in turn', () => {
      const patch = {
        songs: [
          { no: 2, secs: 1, mix: 'live' },
          { no: 2, secs: 2 },
        ],
      }
      follows(mapping, { songs }, patch, { songs: [songs[0], { no: 2, secs: 2, mix: 'live' }] }, BY_ID)
    })

    it('appends', () => follows(mapping, { songs }, { songs }, { songs: [...songs, ...songs] }, { lists: 'append' }))
  })

  it('replaces a tuple, and a list of records that have no such key', () => {
    const mapping = copy(t.type({ at: t.tuple([t.unknown, number]), cells: t.array(t.record(string, string)) }))
    const patch = { at: ['b', 2], cells: [{ b: '2' }] }
    follows(mapping, { at: ['a', 1], cells: [{ a: '1' }] }, patch, patch, BY_ID)
  })

  it('judges the merged list', () => {
    const added = [{ secs: 1 }, { secs: 2 }, { secs: 3 }]
    expect(statusOf(patching(nested, right(nested.decode({ songs })), { songs: added }, BY_ID))).toBe(422)
  })

  it('shows no function a part of a list that is merged only after a check point', () => {
    const mapping = from(
      Album,
      M.route(
        'songs',
        C.filter(({ secs }) => secs > 0),
        C.each(C.nested(toTrack)),
        'tracks',
      ),
      length,
    )
    const stored = right(mapping.decode({ songs }))
    expect(right(patching(mapping, stored, { songs: [{ no: 2, secs: 1 }] }, BY_ID))).toEqual({
      tracks: [stored.tracks[0], { id: 2, secs: 1, mix: 'mono' }],
      length: 30,
    })
  })

  it('merges lists inside the elements, and keeps their undeclared keys', () => {
    const Node = t.recursion('Node', () => t.type({ id: number, n: number, kids: t.array(Node) }))
    const leaf = (id) => ({ id, n: 0, kids: [], rev: id })
    const stored = { ...leaf(0), kids: [leaf(1), { ...leaf(2), kids: [leaf(3), leaf(4)] }] }
    expect(right(patching(copy(Node), stored, { kids: [{ id: 2, kids: [{ id: 4, n: 1 }] }] }, BY_ID))).toEqual({
      ...stored,
      kids: [leaf(1), { ...leaf(2), kids: [leaf(3), { ...leaf(4), n: 1 }] }],
    })
  })

  it('drops the others from a whole input too, where a default only fills a gap', () => {
    const update = M.into(nested, right(nested.decode({ songs })), { lists: { by: 'id', others: 'drop' } })
    expect(right(update({ songs: [{ no: 1, secs: 7 }] }))).toEqual({
      tracks: [{ id: 1, secs: 7, mix: 'stereo' }],
      length: 7,
    })
  })
})

it.each([{ stale: 'drop' }, { null: 'skip' }, { lists: { by: [] } }, { lists: { by: 'a', other: 'drop' } }, 'skip'])(
  'refuses the options %j',
  (options) => expect(faults(patching(copy(t.type({})), {}, {}, options))).toEqual(['invalid_mapping']),
)

it('replaces a record that is made of a list whose elements do not have the key', () => {
  const Entry = t.type({ key: t.string, value: t.record(t.string, t.string) })
  const mapping = from(t.type({ all: t.array(Entry) }), M.route('all', C.fromEntries, 'all'))
  const patch = { all: [{ key: 'new', value: { a: '2' } }] }
  expect(right(patching(mapping, { all: { old: { a: '1' } } }, patch, { lists: { by: 'id' } }))).toEqual({
    all: { new: { a: '2' } },
  })
})

it.each(['append', { by: 'id' }])('blames an absent element on the input, with lists: %j', (lists) => {
  const mapping = from(t.type({ rows: t.array(t.type({ id: t.string })) }), M.auto())
  expect(M.into(mapping, { rows: [{ id: 'a' }] }, { lists })({ rows: [undefined, { id: 'b' }] })).toMatchObject({
    left: [{ code: 'missing', source: ['rows', 0] }],
  })
})
