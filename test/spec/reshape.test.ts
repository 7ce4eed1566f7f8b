import * as t from 'io-ts'
import * as Json from 'routelens/Json'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'
import { faultsOf, mappingOf } from './support.js'

const Contact = t.type({ system: t.keyof({ phone: null, email: null }), value: t.string })
const env = { codecs: { Patient: t.type({ telecom: t.array(Contact) }) } }

describe('a path with fields in brackets', () => {
  it.each([
    ['l[k=a.b].v', 'a.b'],
    ['l[k=1].v', 1],
    ['l[k="1"].v', '1'],
    ['l[k=01].v', '01'],
    ['l[k=true].v', true],
    ['l[k=null].v', null],
    ['l[k="a,]\\"b"].v', 'a,]"b'],
    ['l[ k = a b , v = hit ].v', 'a b'],
    ['l[k=http://example.com/a?b=c].v', 'http://example.com/a?b=c'],
  ])('%s finds %j', (path, k) => {
    const mapping = mappingOf(`routes: { v: '${path}' }`)
    expect(
      right(
        mapping.decode({
          l: [
            { k: 'other', v: 'miss' },
            { k, v: 'hit' },
          ],
        }),
      ),
    ).toEqual({ v: 'hit' })
  })

  it('may pick again inside an element, at either end', () => {
    const mapping = mappingOf(`routes: { 'out[a=1].in[b=2].v': 'l[k=x].m[k=y].v' }`)
    expect(right(mapping.decode({ l: [{ k: 'x', m: [{ k: 'y', v: 7 }] }] }))).toEqual({
      out: [{ a: 1, in: [{ b: 2, v: 7 }] }],
    })
  })

  it('goes back', () => {
    const mapping = mappingOf(`source: Patient\nroutes:\n  phone: telecom[system=phone].value`, env)
    expect(right(right(M.reverse(mapping)).map({ phone: '5' }))).toEqual({ telecom: [{ system: 'phone', value: '5' }] })
  })

  it.each([
    ['telecom[system=fax].value', 'there can be no telecom[system="fax"]'],
    ['telecom[system=phone].valeu', 'did you mean "value"?'],
    ['telekom[system=phone].value', 'did you mean "telecom"?'],
    ['telecom[system=].value', 'write key=value'],
    ['telecom[system=phone]value', 'a dot must follow'],
    ['telecom[system=phone].*', 'has no wildcard'],
  ])('%s is a fault at its place', (path, words) => {
    const [fault, ...others] = faultsOf(`source: Patient\nroutes:\n  phone: ${path}`, env)
    expect([fault.split(' ')[0], others]).toEqual(['4:10', []])
    expect(fault).toContain(words)
  })
})

it("checks the key of a check point against the items' codec", () => {
  const [fault] = faultsOf(`source: Patient\nroutes:\n  all: { from: telecom, via: { sortBy: sistem } }`, env)
  expect(fault).toMatch(/^4:40 .*did you mean "system"/)
})

describe('match', () => {
  const cases = `cases: { a: { routes: { x: n } }, b: other } }\nmappings: { other: { routes: { y: n } } }`

  it('chooses a mapping that is named or written in place, and refuses another tag', () => {
    const mapping = mappingOf(`match: { tag: kind, ${cases}`)
    expect(['a', 'b'].map((kind) => right(mapping.decode({ kind, n: 1 })))).toEqual([{ x: 1 }, { y: 1 }])
    expect(faults(mapping.decode({ kind: 'c' }))[0]).toMatch(/^\w+ kind/)
  })

  it.each([
    [`strict: true\nmatch: { tag: kind, ${cases}`, '2:1 a mapping with "match" has no "strict"'],
    ['match: { tag: kind, cases: {} }', '2:28 must not be empty'],
    ['match: { tag: kind, cases: { a: nobody } }', '2:33 there is no mapping "nobody"'],
    [`match: { tag: kind.*, ${cases}`, '2:15 must name one field'],
  ])('reports the one fault of %j', (body, fault) => {
    expect(faultsOf(body, {})).toEqual([expect.stringContaining(fault)])
  })
})

describe('rest', () => {
  const restOf = (body, input) => right(mappingOf(`${body}\n  others: { rest: true }`).decode(input)).others

  it('leaves out what an expression makes a value from, and keeps what a condition reads', () => {
    const routes = `routes:
  length: { expression: size(source.password) }
  code: { from: code, via: { expression: value + source.pin }, when: source.kind == 'a' }`
    expect(restOf(routes, { password: 'p', code: 'c', pin: '1', kind: 'a' })).toEqual({ kind: 'a' })
  })

  it('leaves out what a fragment reads under a prefix', () => {
    const body = 'mappings: { a: { routes: { city: city } } }\ninclude: { mapping: a, prefix: home_ }\nroutes:'
    expect(restOf(body, { home_city: 'Ulm', home_zip: '1', city: 'Bonn' })).toEqual({ home_zip: '1', city: 'Bonn' })
  })
})

describe('a patch by itself', () => {
  const translated = (routes, patch) => M.partial(mappingOf(`routes: ${routes}`)).decode(patch)

  it.each(['{ rest: true }', '{ rest: true, via: entries }', '{ expression: size(source.name) }'])(
    'does not mention %s if it has nothing that is read there',
    (route) => {
      expect(right(translated(`{ id: id, x: ${route} }`, { id: 1 }))).toStrictEqual({ id: 1 })
    },
  )

  it.each([
    ['{ tuple: [lng, lat] }', { lat: 9 }, 'lng'],
    ['{ from: p, via: entries }', { p: { a: 1 } }, 'all of p'],
    ['{ from: p, via: [{ keys: lower }, entries] }', { p: { A: 1 } }, 'all of p'],
    ['{ rest: true, via: entries }', { a: 1 }, 'the whole value'],
  ])('does not make the list of %s from a part of its items', (route, patch, lacked) => {
    expect(left(translated(`{ x: ${route} }`, patch))).toMatchObject([
      { code: 'missing', message: `cannot be worked out without ${lacked}, which the patch lacks` },
    ])
  })

  it('makes a tuple of which it has every part', () => {
    expect(right(translated('{ x: { tuple: [lng, lat] } }', { lng: 1, lat: 9 }))).toEqual({ x: [1, 9] })
  })
})

describe('Json.decode', () => {
  it('reads just the fields that the expressions of a file with no source name', () => {
    const routes = `routes:
  sum: { expression: source.a.n + 1, when: source.on }
  b: { from: b, via: { expression: value + source.c } }`
    const read = Json.decode(mappingOf(routes))
    const text = '{ "a": { "n": 1, "id": 9007199254740993 }, "on": true, "b": 2, "c": 3, "id": 9007199254740993 }'
    expect(right(read(text))).toEqual({ sum: 2, b: 5 })
    expect(left(read(text.replace('"c": 3', '"c": 9007199254740993')))).toMatchObject([{ source: ['c'] }])
  })
})
