import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import * as SpecFile from 'routelens/SpecFile'
import { describe, expect, test } from 'vitest'
import { right } from '../support/results.js'
import { faultsOf, mappingOf } from './support.js'

const input = { home: 'h', work: 'w' }

describe('with no target codec', () => {
  test('an index in brackets makes a list, and one after a dot a key', async () => {
    const mapping = right(await SpecFile.read(new URL('v1/lists.yaml', import.meta.url))())
    const result = { phones: [{ value: 'h', kind: 'home' }, { value: 'w' }], codes: { 0: 'h' } }
    expect(right(mapping.decode(input))).toStrictEqual(result)
  })

  test.each([
    ['routes: { "grid[0][1]": home, "grid[0][0]": work }', { grid: [['w', 'h']] }],
    ['routes: { "[0]": home, "[1].a": work }', ['h', { a: 'w' }]],
    ['routes: { "a[1]": home }', { a: [undefined, 'h'] }],
    ['routes:\n  a\\[0]: home\n  b\\.c[0]: work', { 'a[0]': 'h', 'b.c': ['w'] }],
    ['include: { mapping: m, to: in }\nmappings: { m: { routes: { "a[0]": home } } }', { in: { a: ['h'] } }],
    ['extends: m\nroutes: { a.1: work }\nmappings: { m: { routes: { "a[0]": home } } }', { a: ['h', 'w'] }],
  ])('%s', (body, result) => {
    expect(right(mappingOf(body).decode(input))).toStrictEqual(result)
  })

  test('such a list has a way back', () => {
    const back = right(M.reverse(mappingOf('routes: { "a[0].n": home, "a[1].n": work }')))
    expect(right(back.decode({ a: [{ n: 'h' }, { n: 'w' }] }))).toEqual(input)
  })

  test.each([
    ['routes:\n  a[0]: home\n  a.b: work', /^4:3 a is a list by another route's brackets/],
    ['routes:\n  a[*]: home', /^3:3 a path has no brackets/],
  ])('refuses %j', (body, message) => {
    expect(faultsOf(body)).toEqual([expect.stringMatching(message)])
  })
})

test.each([
  [{ 'all.*': { n: 'owner.name', kind: '#owner' } }, { all: [{ n: 'Al', kind: 'owner' }] }],
  [{ 'all.*': ['owner.name', 'guests.*.name', 'gone'] }, { all: ['Al', 'Bo', 'Cy'] }],
  [{ 'all.*': [{ n: 'gone.name', kind: '#gone' }, { n: 'guests.*.name' }] }, { all: [{ n: 'Bo' }, { n: 'Cy' }] }],
  [{ 'all.*': { n: 'gone.*.name', host: 'owner.name' } }, {}],
  [
    { 'all.*': { 'names.*': [{ n: 'guests.*.name' }, { n: 'owner.name' }] } },
    { all: ['Bo', 'Cy'].map((n) => ({ names: [{ n }, { n: 'Al' }] })) },
  ],
  [
    { 'all.*': { guest: 'guests.*.name', 'hosts.*': ['owner.name'] } },
    { all: ['Bo', 'Cy'].map((guest) => ({ guest, hosts: ['Al'] })) },
  ],
])('a template part with no wildcard of its own gives one item: %j', (template, result) => {
  const party = { owner: { name: 'Al' }, guests: [{ name: 'Bo' }, { name: 'Cy' }] }
  expect(right(right(Spec.fromTemplate(template)).decode(party))).toStrictEqual(result)
})
