import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { left, right } from '../support/results.js'
import { follows, from, number, patching, string } from './support.js'

const Bin = t.partial({ unit: K.withDefault(string, 'kg'), label: K.option(string), count: number })
const Store = t.type({ bins: t.record(string, Bin) })
const bins = { a: { unit: 'g', label: 'nails', count: 1 } }
const prefixed = C.map((key) => `x-${key}`)
const unprefixed = C.map((key) => key.slice(2))

describe.each([
  ['entries', C.entries],
  ['keys that have a way back', C.keys(C.twoWay(prefixed, unprefixed))],
  ['keys that have none', C.keys(prefixed)],
  ['tidied keys', C.keys(C.upper)],
])('a record that goes through %s', (_, check) => {
  const mapping = from(Store, M.route('bins', check, 'bins'))

  it('gives a new entry its defaults', () =>
    follows(mapping, { bins }, { bins: { b: { count: 2 } } }, { bins: { ...bins, b: { count: 2 } } }))

  it('gives a stored entry none', () =>
    follows(mapping, { bins }, { bins: { a: { count: 2 } } }, { bins: { a: { ...bins.a, count: 2 } } }))
})

describe('an entry that may be stored under another spelling', () => {
  const mapping = from(Store, M.route('bins', C.entries, C.sortBy('key'), 'bins'))

  it('must give the fields that have defaults', () => {
    const result = patching(mapping, right(mapping.decode({ bins })), { bins: { b: { unit: 'l' } } })
    expect(left(result)).toMatchObject([{ code: 'missing', source: ['bins', 'b', 'label'] }])
  })

  it('is taken with them', () => {
    const b = { unit: 'l', label: 'oil' }
    follows(mapping, { bins }, { bins: { b } }, { bins: { ...bins, b } })
  })
})
