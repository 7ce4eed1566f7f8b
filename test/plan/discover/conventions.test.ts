import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'
import { describe, expect, it } from 'vitest'
import { left, right } from '../../support/results.js'

const spelling = (source, finder, ...steps) => pipe(M.from(source), M.discover(finder), ...steps, M.build)
const camel = PathFinder.convention('camel')

describe('a convention', () => {
  it.each([
    ['userIDs', 'user_ids'],
    ['URLsFound', 'urls_found'],
    ['top3APIs', 'top3_apis'],
    ['APIsInUse', 'apis_in_use'],
    ['IDs_old', 'ids_old'],
    ['HTTPServer', 'http_server'],
    ['JSONUser', 'json_user'],
    ['PDFIsValid', 'pdf_is_valid'],
    ['SQLAsText', 'sql_as_text'],
    ['_id', 'id'],
  ])('spells %s as %s, at either end', (name, snake) => {
    const finder = PathFinder.convention('snake')
    expect(right(spelling(t.type({ [name]: t.number }), finder).decode({ [name]: 1 }))).toEqual({ [snake]: 1 })
    const reading = pipe(M.to(t.partial({ [name]: t.number })), M.discover(finder), M.build)
    expect(right(reading.decode({ [snake]: 1 }))).toEqual({ [name]: 1 })
  })

  it('keeps leading underscores if asked, at any depth', () => {
    const keeping = PathFinder.convention('camel', { leadingUnderscores: 'keep' })
    const input = { _id: 1, id: 2, __meta_data: { _row_id: 3 } }
    const Source = t.type({ _id: t.number, id: t.number, __meta_data: t.type({ _row_id: t.number }) })
    for (const source of [Source, t.UnknownRecord])
      expect(right(spelling(source, keeping).decode(input))).toEqual({ _id: 1, id: 2, __metaData: { _rowId: 3 } })
  })

  it('refuses an option that it does not have', () => {
    const faultOf = (options) =>
      left(M.verify(spelling(t.type({}), PathFinder.convention('camel', options))))[0].message
    expect(faultOf({ underscores: 'keep' })).toContain('there is no option')
    expect(faultOf({ leadingUnderscores: true })).toContain("'drop' or 'keep'")
  })
})

describe('two keys that are spelled alike', () => {
  const Twins = t.type({ row_id: t.number, rowId: t.number, last_name: t.string })
  const twins = { row_id: 1, rowId: 2, last_name: 'x' }
  const settled = { rowId: 1, lastName: 'x' }

  it.each([
    ['a codec', Twins, camel],
    ['a record', t.UnknownRecord, camel],
    ['combined finders', Twins, PathFinder.combine(camel)],
  ])('are refused until a route fills their name, with %s', (_, source, finder) => {
    expect(left(spelling(source, finder).decode(twins))[0].message).toContain('both become rowId')
    expect(right(spelling(source, finder, M.route('row_id', 'rowId')).decode(twins))).toEqual(settled)
  })

  it('are settled inside objects and lists too', () => {
    const routes = M.routes({ 'one.rowId': 'one.row_id', 'all.*.rowId': 'all.*.row_id' })
    const mapping = spelling(t.type({ one: Twins, all: t.array(Twins) }), camel, routes)
    expect(right(mapping.decode({ one: twins, all: [twins] }))).toEqual({ one: settled, all: [settled] })
  })

  it('are not settled by a route to that name at another depth, or by a conditional one', () => {
    const outer = spelling(t.UnknownRecord, camel, M.route('row_id', 'rowId'))
    expect(left(outer.decode({ ...twins, inner: twins }))[0].message).toContain('both become')
    const sometimes = M.when(() => true, M.route('row_id', 'rowId'))
    expect(left(M.verify(spelling(Twins, camel, sometimes)))[0].message).toContain('both become')
  })
})
