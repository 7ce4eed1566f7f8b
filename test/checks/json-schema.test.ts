import { Ajv2020 } from 'ajv/dist/2020.js'
import formats from 'ajv-formats'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { expect, it } from 'vitest'
import { right } from '../support/results.js'
import { between } from './support.js'

const ajv = formats(new Ajv2020({ strict: false }))

it.each([
  ['minLength', t.string, C.minLength(2), '😀😀', '😀'],
  ['maxLength', t.array(t.number), C.maxLength(1), [1], [1, 2]],
  ['min', t.number, C.min(1), 1, 0],
  ['max', t.number, C.max(1n), 1, 2],
  ['matches', t.string, C.matches(/^a\/\d$/g), 'a/1', 'b'],
  ['email', t.string, C.email, 'a@example.org', 'a'],
  ['url', t.string, C.url, 'HTTPS://bücher.example', 'ftp://a.example'],
  ['uuid', t.string, C.uuid, '0192F0C1-7a3b-7c4d-8e5f-0123456789ab', '0'],
  ['oneOf', t.string, C.oneOf(['a', 1n]), 'a', 'b'],
  ['toNumber', t.string, C.toNumber({ decimal: ',', grouping: '.' }), '1.234,5', '1.5'],
  ['toInt', t.string, C.toInt, '+1', '1.5'],
  ['isoDate', t.string, C.isoDate, '2024-05-17T09:30+02', 'room 1'],
])('the input schema of %s agrees with it', (_, source, checkPoint, good, bad) => {
  const mapping = between(source, t.unknown, checkPoint)
  const validate = ajv.compile(right(M.toJsonSchema(mapping)).input)
  expect([good, bad].map((a) => [mapping.decode({ a })._tag, validate({ a })])).toEqual([
    ['Right', true],
    ['Left', false],
  ])
})

it('a pattern whose flags JSON Schema cannot express is left out', () => {
  const { input } = right(M.toJsonSchema(between(t.string, t.string, C.matches(/^a$/i))))
  expect(ajv.validate(input, { a: 'A' })).toBe(true)
})
