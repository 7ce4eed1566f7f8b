import fc from 'fast-check'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as Json from 'routelens/Json'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'

const copying = (codec) => pipe(M.between(codec, codec), M.route([], []), M.build)
const toId = copying(t.type({ id: t.number }))
const anything = copying(t.unknown)

/** The same call by the scanner, and after a payload that makes the decoder prefer JSON.parse. */
const bothWays = (mapping, json, options) => {
  const decode = Json.decode(mapping, options)
  const scanned = decode(json)
  decode(JSON.stringify('é'.repeat(9)))
  expect(decode(json)).toStrictEqual(scanned)
  return scanned
}

describe('the input', () => {
  const bytes = new TextEncoder().encode('..{"id":7}..')

  it.each([
    ['text', '{"id":7}'],
    ['text with a byte-order mark', '\ufeff{"id":7}'],
    ['bytes with a byte-order mark', Buffer.from('\ufeff{"id":7}')],
    ['a part of a buffer', bytes.subarray(2, 10)],
    ['a DataView', new DataView(bytes.buffer, 2, 8)],
    ['an ArrayBuffer', bytes.slice(2, 10).buffer],
    ['a text of some megabytes', `{"note":"${'é'.repeat(2 ** 20)}","id":7}`],
  ])('may be %s', (_, json) => expect(right(bothWays(toId, json))).toEqual({ id: 7 }))

  it.each([[{ id: 7 }], [undefined], [7]])('may not be %j', (value) =>
    expect(left(Json.decode(toId)(value))[0].expected).toBe('JSON as text or bytes'),
  )

  it('shows nothing of a longer text that was read before', () => {
    right(Json.decode(anything)('[1234]'))
    expect(left(Json.decode(anything)('[12'))[0].position).toEqual({ line: 1, column: 4 })
  })

  it('keeps a lone surrogate of a text', () =>
    expect(right(bothWays(copying(t.type({ a: t.string })), '{"a":"\ud800"}'))).toEqual({ a: '\ud800' }))
})

describe('malformed text', () => {
  it.each([
    ['', '1:1: is not valid JSON: expected a value, but the text ends'],
    ['{"id":7,\r\n "é": [1,]}', '2:10: is not valid JSON: expected a value'],
    ['{"id":07}', '1:8: is not valid JSON: expected a comma or }'],
    ['{"id":7} x', '1:10: is not valid JSON: expected the end of the text'],
    ['{"id":7,"a":"\\x"}', '1:15: is not valid JSON: expected an escape'],
    ['\ufeff\ufeff{}', '1:1: is not valid JSON: expected a value'],
  ])('%j is refused with its position', (text, message) => {
    for (const json of [text, Buffer.from(text)]) {
      const [{ position, message: said }] = left(bothWays(toId, json))
      expect(`${position.line}:${position.column}: ${said}`).toBe(message)
    }
  })

  it('is told from good UTF-8 as TextDecoder does, in a field that is not read', () => {
    const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5]
    const decode = Json.decode(toId)
    for (const first of edges)
      for (const second of edges)
        for (const rest of [[], [0x80], [0x80, 0xbf], [0x41, 0x80], [0x80, 0x41]]) {
          const inner = Buffer.from([first, second, ...rest])
          const result = decode(Buffer.concat([Buffer.from('{"id":7,"a":"'), inner, Buffer.from('"}')]))
          const isValid = Buffer.from(inner.toString()).equals(inner)
          expect(result.left?.[0].message, inner.toString('hex')).toBe(isValid ? undefined : 'is not valid UTF-8')
        }
  })
})

describe('a number', () => {
  it('has the value that JSON.parse gives', () => {
    const numeral = fc.stringMatching(/^-?(0|[1-9]\d{0,14})(\.\d{1,18})?(e-\d)?$/)
    fc.assert(
      fc.property(fc.array(numeral, { minLength: 20 }), (numerals) => {
        for (const one of numerals) expect(right(Json.decode(toId)(`{"id":${one}}`)).id).toBe(JSON.parse(one))
      }),
    )
  })

  it.each(['9007199254740993', '-9007199254740993', '1e400', '1e-400', `0.${'0'.repeat(400)}1`])(
    'that would be rounded is refused where it is read, as by C.json (%#)',
    (numeral) => {
      left(C.json(numeral))
      expect(faults(bothWays(toId, `{"id":${numeral}}`))).toEqual(['invalid_value id'])
      expect(faults(bothWays(anything, `{"a":[0,{"b":${numeral}}]}`))).toEqual(['invalid_value a.1.b'])
      expect(right(bothWays(toId, `{"id":7,"other":${numeral}}`))).toEqual({ id: 7 })
    },
  )

  it('that is large and exact is read', () => expect(right(bothWays(toId, '{"id":1e21}'))).toEqual({ id: 1e21 }))

  it('is not read by a mapping with no source codec unless a route names it', () => {
    const open = pipe(M.to(t.type({ name: t.string })), M.route('user.login', 'name'), M.build)
    expect(right(bothWays(open, '{"user":{"id":9007199254740993,"login":"ada"}}'))).toEqual({ name: 'ada' })
  })

  it('counts towards the cap on errors', () => {
    const capped = M.configure({ limits: { errors: 2 } })(anything)
    expect(faults(Json.decode(capped)('[1e999,1e999,1e999]'))).toEqual([
      'invalid_value 0',
      'invalid_value 1',
      'too_many_errors',
    ])
  })
})

describe('limits', () => {
  const nested = (depth) => `{"id":7,"deep":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`

  it('take 1,024 levels and no more, read or not', () => {
    for (const mapping of [toId, anything]) {
      right(bothWays(mapping, nested(1024)))
      expect(left(bothWays(mapping, nested(1025)))).toMatchObject([{ code: 'too_deep', position: { column: 1039 } }])
    }
  })

  it('can be set', () => {
    expect(faults(bothWays(toId, nested(3), { maxDepth: 2 }))).toEqual(['too_deep'])
    expect(faults(bothWays(toId, '{"id":7} ', { maxLength: 8 }))).toEqual(['too_large'])
    expect(faults(Json.decode(toId, { maxDepth: Infinity })('['.repeat(1e6)))).toEqual(['too_deep'])
  })

  it('are checked', () => {
    for (const options of [{ maxDepth: 0 }, { depth: 3 }])
      expect(faults(Json.decode(toId, options)('1'))).toEqual(['invalid_mapping'])
  })
})

describe('the mapping', () => {
  it('sees undeclared keys if it is strict, also where it is nested', () => {
    const User = t.type({ id: t.number })
    const strict = pipe(M.from(User), M.auto(), M.strict, M.build)
    const outer = pipe(M.from(t.type({ user: User })), M.route('user', C.nested(strict), 'user'), M.build)
    expect(draw(left(bothWays(outer, '{"more":1,"user":{"id":7,"admin":true}}')))).toBe(
      'user.admin: is not a declared key',
    )
  })

  it('reads __proto__ as a key', () => {
    const odd = copying(t.type({ ['__proto__']: t.type({ a: t.number }) }))
    expect(Object.entries(right(bothWays(odd, '{"__proto__":{"a":1,"b":2}}')))).toEqual([['__proto__', { a: 1 }]])
  })

  it('may be recursive', () => {
    const Tree = t.recursion('Tree', () => t.type({ kids: t.array(Tree) }))
    expect(right(bothWays(copying(Tree), '{"kids":[{"x":1,"kids":[]}]}'))).toEqual({ kids: [{ kids: [] }] })
  })

  it('is refused if it is faulty or async', () => {
    for (const mapping of [{}, pipe(M.from(t.type({ id: t.number })), M.auto(), A.build)])
      expect(faults(Json.decode(mapping)('{"id":7}'))).toEqual(['invalid_mapping'])
  })
})
