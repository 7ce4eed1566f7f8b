import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import * as SpecFile from 'routelens/SpecFile'
import { afterAll, describe, expect, test } from 'vitest'
import { left, right } from '../support/results.js'
import { faultsOf, mappingOf } from './support.js'

describe('a schema in place', () => {
  test('has its faults at their lines and columns', () => {
    expect(
      faultsOf(
        'source:\n  type: object\n  properties:\n    a: { type: txt }\n    b: { maxLenght: 1 }\nroutes: { a: a }',
      ),
    ).toEqual([
      expect.stringMatching(/^5:16 is no type/),
      expect.stringMatching(/^6:21 is no keyword of JSON Schema; did you mean "maxLength"/),
    ])
  })

  test('has its paths checked', () => {
    const body = 'source: { type: object, properties: { name: { type: string } } }\nroutes: { a: nmae }'
    expect(faultsOf(body)).toEqual([expect.stringContaining('did you mean "name"')])
  })

  test('may leave out the type of an object', () => {
    const side =
      '{ required: [home], properties: { home: { required: [city], properties: { city: { type: string } } } } }'
    const mapping = mappingOf(`source: ${side}\ntarget: ${side}\nroutes: { home.city: home.city }`)
    expect(mapping.decode({ home: { city: 'Ulm', zip: 1 } })).toEqual(E.right({ home: { city: 'Ulm' } }))
  })

  test('has patterns that cannot hang a run', () => {
    const mapping = mappingOf("source: { type: string, pattern: '^(a+)+$' }\nroutes: { text: . }")
    expect(['a'.repeat(80), `${'a'.repeat(80)}!`].map((text) => mapping.decode(text)._tag)).toEqual(['Right', 'Left'])
  })

  test('takes formats from the environment', () => {
    const mapping = mappingOf('source: { type: string, format: sku }\nroutes: { sku: . }', {
      formats: { sku: (text) => text === 'A' },
    })
    expect(['A', 'B'].map((text) => mapping.decode(text)._tag)).toEqual(['Right', 'Left'])
  })
})

describe('a schema in another file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'routelens-sides-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  mkdirSync(join(folder, 'api'))
  const good = 'Good: { type: object, properties: { id: { $ref: "id.json" } } }'
  writeFileSync(join(folder, 'api/all.yaml'), `${good}\nBad: { minimum: low }\nUnsure: { const: 007 }\n`)
  writeFileSync(join(folder, 'api/id.json'), '{ "type": "integer" }')
  const reading = (source) => {
    writeFileSync(join(folder, 'mapping.yaml'), `version: 1\nsource: ${source}\nroutes: { all: . }\n`)
    return SpecFile.read(join(folder, 'mapping.yaml'))()
  }

  test('may refer to files beside it, and is not held to the slips of other schemas', async () => {
    const mapping = right(await reading('./api/all.yaml#/Good'))
    expect([1, 1.5].map((id) => mapping.decode({ id })._tag)).toEqual(['Right', 'Left'])
  })

  test.for([
    ['./api/all.yaml#/Bad', 'all.yaml:2 expected a number'],
    ['./api/all.yaml#/Unsure', 'all.yaml:3 is a number with a leading zero'],
    ['./api/all.yaml#/Goad', 'mapping.yaml:2 there is no "Goad" in #/Goad; did you mean "Good"?'],
    ['./api/none.yaml', 'mapping.yaml:2 cannot read'],
    ['https://example.org/api.yaml#/Good', 'nothing is fetched'],
  ])('%s is refused where its fault is', async ([source, message]) => {
    const lines = left(await reading(source)).map(
      (one) => `${basename(one.position.file)}:${one.position.line} ${one.message}`,
    )
    expect(lines).toEqual([expect.stringContaining(message)])
  })

  test('comes after a codec of the same name', () => {
    const mapping = mappingOf('source: ./a.json\nroutes: { all: . }', { codecs: { './a.json': t.number } })
    expect(mapping.decode(1)).toEqual(E.right({ all: 1 }))
  })
})

describe('columns', () => {
  test('give their types to expressions and to the way back', () => {
    const columns = 'columns: { qty: integer, due: { type: date, pattern: dd.MM.yyyy }, nick: text? }'
    expect(
      mappingOf(`${columns}\nroutes: { twice: { expression: source.qty * 2 } }`).decode({
        qty: '4',
        due: '01.02.2024',
      }),
    ).toEqual(E.right({ twice: 8 }))
    const back = right(M.reverse(mappingOf(`${columns}\nroutes: { n: qty, day: due, nick: nick }`)))
    expect(back.map({ n: 4, day: new Date('2024-02-01') })).toEqual(E.right({ qty: '4', due: '01.02.2024' }))
  })

  test.for([
    ['columns: { a: intger }', 'did you mean "integer"'],
    ["columns: { a: { type: text, decimal: ',' } }", 'is no setting of a column of the type text'],
    ['columns: { a: { type: date, zone: UTC } }', 'needs the key "pattern"'],
    ["columns: { a: { type: number, decimal: ',', grouping: ',' } }", 'must differ'],
    ['columns: { a: text }\nsource: Order', 'but not both'],
    ['columns: { b: text }', 'the source has no a'],
  ])('%s is refused', ([columns, message]) => {
    expect(faultsOf(`${columns}\nroutes: { a: a }`)).toEqual([expect.stringContaining(message)])
  })
})

test('auto routes an optional column to a field that has rules, and these hold', () => {
  const mapping = mappingOf(`columns: { amount: number?, zip: text? }
target: { type: object, properties: { amount: { type: number, minimum: 0 }, zip: { type: string, maxLength: 5 } } }
auto: true`)
  expect(right(mapping.decode({ amount: '1.5', zip: '01067' }))).toStrictEqual({ amount: 1.5, zip: '01067' })
  expect(right(mapping.decode({ amount: '', zip: ' ' }))).toStrictEqual({})
  expect(mapping.decode({ amount: '-1' })._tag).toBe('Left')
})
