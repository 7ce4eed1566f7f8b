import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'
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
