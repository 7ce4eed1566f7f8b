import * as Lineage from 'routelens/Lineage'
import { draw } from 'routelens/MappingError'
import * as Spec from 'routelens/Spec'
import { expect, test } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'

const family = frozen({
  id: 0,
  '#rank': { top: 1 },
  spouse: null,
  home: { city: 'Oslo' },
  children: [
    { name: 'Ida', age: 4, tags: ['a', 'b'], toys: [{ kind: 'kite' }, { kind: 'ball' }], pets: [{ kind: 'cat' }] },
    { age: 2, tags: ['c'] },
    { name: 'Per', toys: [{ kind: 'drum' }] },
  ],
  wards: [{ first: 'Liv' }],
  nobody: [],
})

test.each([
  ['paths and nesting', { a: 'id', b: { c: 'home.city', d: 'children.0.name' } }, { a: 0, b: { c: 'Oslo', d: 'Ida' } }],
  ['constants', { a: '#home.city', b: '#', c: 5, d: false }, { a: 'home.city', b: '', c: 5, d: false }],
  ['a field that starts with #', { a: '##rank.top' }, { a: 1 }],
  [
    'no key for what is missing, at any depth',
    { a: 'x', b: { c: 'home.x', d: { e: 'id.x' } }, f: 'x.*.y', 'g.*': { h: 'x.*.y', i: '#c' } },
    {},
  ],
  ['null as a value', { a: 'spouse', b: 'spouse.name' }, { a: null }],
  ['keys as they are written', { 'a.b': 'id', '*': 'id', constructor: 'id' }, { 'a.b': 0, '*': 0, constructor: 0 }],
  ['collecting', { a: 'children.*.name', b: 'nobody.*.name' }, { a: ['Ida', 'Per'], b: [] }],
  [
    'collecting into one flat list',
    { a: 'children.*.toys.*.kind', b: 'children.*.tags' },
    { a: ['kite', 'ball', 'drum'], b: ['a', 'b', 'c'] },
  ],
  [
    'a list of objects',
    { 'kids.*': { name: 'children.*.name', about: { age: 'children.*.age' }, city: 'home.city', kind: '#child' } },
    {
      kids: [
        { name: 'Ida', about: { age: 4 }, city: 'Oslo', kind: 'child' },
        { about: { age: 2 }, city: 'Oslo', kind: 'child' },
        { name: 'Per', city: 'Oslo', kind: 'child' },
      ],
    },
  ],
  ['an empty list', { 'a.*': { b: 'nobody.*.b' } }, { a: [] }],
  [
    'lists in a list',
    { 'kids.*': { kinds: 'children.*.toys.*.kind', 'toys.*': { is: 'children.*.toys.*.kind' } } },
    {
      kids: [
        { kinds: ['kite', 'ball'], toys: [{ is: 'kite' }, { is: 'ball' }] },
        {},
        { kinds: ['drum'], toys: [{ is: 'drum' }] },
      ],
    },
  ],
  [
    'lists one after another',
    {
      'all.*': [{ name: 'wards.*.first', ward: true }, { name: 'x.*.y' }, { name: 'children.*.name' }],
      'none.*': [{ a: 'x.*' }, { a: 'y.*' }],
    },
    { all: [{ name: 'Liv', ward: true }, { name: 'Ida' }, {}, { name: 'Per' }] },
  ],
  [
    'lists of plain values one after another',
    { 'a.*': ['children.*.name', 'wards.*.first'], 'b.*': 'children.*.age' },
    { a: ['Ida', 'Per', 'Liv'], b: [4, 2] },
  ],
  [
    'joined lists in a list',
    { 'kids.*': { 'has.*': ['children.*.toys.*.kind', 'children.*.pets.*.kind'] } },
    { kids: [{ has: ['kite', 'ball', 'cat'] }, {}, { has: ['drum'] }] },
  ],
])('a template gives %s', (_, template, expected) => {
  expect(right(right(Spec.fromTemplate(template)).decode(family))).toStrictEqual(expected)
})

test('a template is an ordinary mapping', () => {
  const mapping = right(Spec.fromTemplate({ 'kids.*': { called: 'children.*.name' } }))
  expect(Lineage.sourcesOf(mapping, 'kids.*.called')).toEqual([['children', '*', 'name']])
  expect(faults(mapping.decode(null))).toEqual(['invalid_type'])
})

test('a template maps a list of 200,000 items', () => {
  const items = Array.from({ length: 200_000 }, (_, n) => ({ n }))
  const { a, b } = right(
    right(Spec.fromTemplate({ a: 'items.*.n', 'b.*': [{ n: 'items.*.n' }, { n: 'items.*.n' }] })).decode({ items }),
  )
  expect([a.length, b.length, b.at(-1)]).toEqual([200_000, 400_000, { n: 199_999 }])
})

test('a faulty template gives all its faults, each with its path', () => {
  const template = { a: 'x..y', b: null, c: ['x'], d: {}, 'e.*': { f: '#only' }, 'a.*': { g: 'x.*' }, 'h.*': [] }
  expect(draw(left(Spec.fromTemplate(template))).split('\n')).toEqual([
    expect.stringMatching(/^a: the path has an empty key/),
    'b: expected a path, a constant or a template, received null',
    expect.stringMatching(/^c: .* a key that ends in "\.\*"/),
    'd: must not be empty',
    expect.stringMatching(/^\["e\.\*"\]: a list needs a path/),
    '["a.*"]: makes the same field as the key "a"',
    '["h.*"]: must not be empty',
  ])
})
