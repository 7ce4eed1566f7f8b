import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as L from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { build, Issue, Label, lines, SKIP, sources, texts, toIssue, toTag, toTree } from './fixtures.js'

describe('routes', () => {
  it('gives plain data', () => {
    expect(L.routes(toIssue)[0]).toStrictEqual({
      sources: [['heading']],
      checkPoints: ['trim', 'nonEmpty'],
      target: ['title'],
      conditions: [],
      annotations: { label: 'Title' },
      origin: 'explicit',
      role: 'route',
      opaque: false,
    })
    expect(JSON.parse(JSON.stringify(L.routes(toIssue)))).toStrictEqual(L.routes(toIssue))
  })

  it('lists the routes of a nested mapping after it, with whole paths', () => {
    expect(lines(toIssue)).toEqual([
      'heading > trim > nonEmpty > title',
      'user.login > author.name',
      'labels > each(nested) > tags',
      'labels.*.label_name > lower > tags.*.name',
      ' > constant > kind',
      'id > id',
    ])
    expect(L.routes(toIssue).map(({ role }) => role)).toEqual([
      'route',
      'route',
      'nested',
      'route',
      'constant',
      'route',
    ])
  })

  it('tells explicit, included and discovered routes apart, and drops those that lost', () => {
    const fragment = build(M.from(texts('a', 'b')), M.routes({ x: 'a', y: 'b' }))
    const mapping = build(
      M.between(texts('a', 'b', 'x', 'z'), texts('x', 'y', 'z')),
      M.auto(),
      M.include(fragment),
      M.route('a', 'y'),
    )
    expect(L.routes(mapping).map(({ sources, target, origin }) => `${sources} ${target} ${origin}`)).toEqual([
      'a x included',
      'a y explicit',
      'z z discovered',
    ])
  })

  it('gives conditions as data', () => {
    const mapping = build(
      M.from(t.type({ a: t.string, label: K.nullable(Label) })),
      M.group(
        ['x', 'y'],
        M.when(() => true, M.route('a', 'a')),
      ),
      M.include(toTag, { from: 'label' }),
    )
    expect(L.routes(mapping).map(({ conditions }) => conditions)).toEqual([
      [{ kind: 'group', names: ['x', 'y'] }, { kind: 'when' }],
      [{ kind: 'present', source: ['label'] }],
    ])
  })

  it('sees inside a fragment that runs as a whole', () => {
    const fragment = build(
      M.from(texts('city', 'zip')),
      M.route('city', C.annotate({ width: 20 }), C.trim, 'town'),
      M.route('zip', 'code'),
      M.after(E.right),
    )
    const mapping = build(M.from(texts('home_city', 'home_zip')), M.include(fragment, { prefix: 'home_' }))
    expect(lines(mapping)).toEqual(['home_city > trim > town', 'home_zip > code'])
    expect(L.routes(mapping)[0]).toMatchObject({ annotations: { width: 20 }, origin: 'included', opaque: true })
    expect(sources(mapping, 'town', SKIP)).toEqual(['home_city'])
  })

  it('joins the halves of a composition', () => {
    const next = build(
      M.from(Issue),
      M.route('title', C.upper, 'headline'),
      M.route('author', 'by'),
      M.route('tags.*.name', 'words'),
      M.route('kind', 'kind'),
    )
    const both = M.compose(next)(toIssue)
    expect(lines(both)).toEqual([
      'heading > trim > nonEmpty > upper > headline',
      'user.login > by.name',
      'labels.*.label_name > lower > words.*',
      ' > constant > kind',
    ])
    expect(L.routes(both)[0].annotations).toEqual({ label: 'Title' })
  })

  it('marks a recursion and ends', () => {
    expect(L.routes(toTree).map(({ target, role }) => `${target} ${role}`)).toEqual([
      'name route',
      'children recursive',
    ])
  })

  it('hands out copies of annotations and group names', () => {
    const mapping = build(M.from(texts('a')), M.group('g', M.route('a', C.annotate({ list: [1] }), 'a')))
    const [route] = L.routes(mapping)
    route.annotations.list.push(2)
    route.conditions[0].names.push('h')
    expect(L.routes(mapping)[0]).toMatchObject({ annotations: { list: [1] }, conditions: [{ names: ['g'] }] })
  })
})
