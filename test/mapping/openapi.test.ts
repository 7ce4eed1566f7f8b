// Ajv is the judge: it knows OpenAPI's `nullable`, and in strict mode refuses one that stands beside no type.
import { Ajv } from 'ajv'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { expect, test } from 'vitest'

const openApi = (mapping) => mapping['~standard'].jsonSchema.input({ target: 'openapi-3.0' })
const same = (codec) => pipe(M.between(t.type({ it: codec }), t.type({ it: codec })), M.route('it', 'it'), M.build)

const Chain: t.Mixed = t.recursion('Chain', () => t.type({ next: K.nullable(Chain) }))
const values = [null, 'a', 'b', 1, true, [], ['a'], [null], {}, { next: null }, { next: { next: 1 } }, { const: 'a' }]

test.each<[string, t.Mixed]>([
  ['null', t.null],
  ['a nullable text', K.nullable(t.string)],
  ['a nullable literal', K.nullable(t.literal('a'))],
  ['a nullable enum', K.nullable(t.keyof({ a: null, b: null }))],
  ['null among several', t.union([t.null, t.string, t.number])],
  ['a list of nullables', t.array(K.nullable(t.string))],
  ['any list', t.UnknownArray],
  ['a record', t.record(t.string, K.nullable(t.number))],
  ['a field named as a keyword', t.type({ const: t.literal('a') })],
  ['a recursive type', Chain],
])('%s takes what the mapping takes, in the words of OpenAPI 3.0', (_, codec) => {
  const schema = openApi(same(codec))
  const takes = new Ajv().compile(schema)
  expect(values.map((it) => takes({ it }))).toEqual(values.map((it) => same(codec).decode({ it })._tag === 'Right'))
  expect(JSON.stringify(schema)).not.toMatch(/"\$schema"|"\$defs"|"type":"null"|"const":"/)
})

test('a value or null is nullable, a list has items, and keywords of later drafts are left out', () => {
  const source = t.type({ nick: K.nullable(t.string), pair: t.tuple([t.string, t.number]), body: t.string })
  expect(openApi(pipe(M.from(source), M.route('body', C.json, 'body'), M.build)).properties).toEqual({
    nick: { type: 'string', nullable: true },
    pair: { type: 'array', items: {}, minItems: 2 },
    body: { type: 'string' },
  })
})
