import { readFileSync } from 'node:fs'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { folderWith, jsonLines } from './support.js'

describe('check', () => {
  const checking = (body) => folderWith({ 'm.yaml': `version: 1\n${body}` }).routelens('check m.yaml')

  test('gives every fault of every file by line and column', async () => {
    const { routelens } = folderWith({
      'bad.yaml': 'version: 1\ncolumns: { name: text }\nroutes:\n  a: nmae\n  b: { from: name, via: uper }',
      'named.yaml': 'version: 1\nmappings: { one: { routes: { a: a } } }',
    })
    const { code, out } = await routelens('check bad.yaml named.yaml')
    expect([code, ...out.split('\n')]).toEqual([
      2,
      expect.stringMatching(/^bad.yaml:4:6: .*did you mean "name"/),
      expect.stringMatching(/^bad.yaml:5:25: .*did you mean "upper"/),
      'bad.yaml: 2 faults',
      'named.yaml: ok',
      '',
    ])
  })

  test.for([
    ['columns: { a: text, b: text }\nroutes: { a: a }', '2:21: warning: no route reads "b"'],
    ['routes:\n  first: name\n  last: name', '4:9: warning: "name" also fills "first"'],
    ['routes:\n  a: client.name\n  b: cleint.city', '4:6: warning: "cleint" is much like "client"'],
    ['routes: { a: { value: source.qty * 2 } }', 'did you mean "expression"?'],
    ['columns: { a: text }\nroutes: { a: a, b: { value: a } }', 'did you mean "from"?'],
    ['routes: { a: { from: a, via: [{ orElse: x }, blankToAbsent] } }', 'a blank does not get the fallback'],
    ['mappings: { m: { source: { properties: { a: {} } }, routes: { a: a } } }', 'without "type: object"'],
  ])('warns of %j, and exits with 0', async ([body, warning]) => {
    const { code, out } = await checking(body)
    expect([code, ...out.split('\n')]).toEqual([
      0,
      expect.stringContaining(warning),
      'm.yaml: no faults, 1 warning',
      '',
    ])
  })
})

describe('explain', () => {
  const file = `version: 1
columns: { full name: text, qty: integer? }
target:
  type: object
  required: [name]
  properties:
    name: { type: string }
    count: { type: [integer, 'null'] }
    kind: { enum: [a, b] }
    parts: { type: array, items: { $ref: '#' } }
routes: { name: { from: full name, via: upper }, count: qty }
ignore: [kind, parts]`
  const explaining = async (flags) => (await folderWith({ 'm.yaml': file }).routelens(`explain m.yaml ${flags}`)).out

  test.for([
    ['', /full name.* +upper +name/],
    ['--as markdown', /\| qty +\|/],
    ['--as mermaid', /^flowchart/],
    ['--as typescript --side source', /^export type Source = \{\n {2}"full name": string\n {2}qty\?: .*\n\}\n$/],
    [
      '--as typescript',
      /export type Target = \{\n {2}name: string\n {2}count\?: null \| number\n {2}kind\?: "a" \| "b"\n {2}parts\?: Array<Target\w+>/,
    ],
  ])('%s', async ([flags, text]) => {
    expect(await explaining(flags)).toMatch(text)
  })

  test('--as json-schema', async () => {
    const { source, target } = JSON.parse(await explaining('--as json-schema'))
    expect(source.required).toEqual(['full name'])
    expect(JSON.parse(await explaining('--as json-schema --side target'))).toEqual(target)
    expect([{ name: 'A' }, { count: 1 }].map((one) => new Ajv2020().validate(target, one))).toEqual([true, false])
  })
})

describe('init', () => {
  test('guesses only what the values show', async () => {
    const sample = `id;zip;price;paid;day;born;a.b;when;amount;long
1;00501;1.234,5;yes;2024-05-17;13.01.1990;x;01/02/2024;1,234;12345678901234567890
2;10115;;no;2024-05-18;1.2.1991;y;03/04/2024;5;1`
    const { routelens, read } = folderWith({ 'in.csv': sample })
    expect((await routelens('init in.csv -o m.yaml')).code).toBe(0)
    expect(parse(read('m.yaml')).columns).toEqual({
      ...{ id: 'integer', zip: 'text', price: { type: 'number?', decimal: ',', grouping: '.' }, paid: 'boolean' },
      ...{ day: 'date', born: { type: 'date', pattern: 'd.M.yyyy' }, 'a.b': 'text' },
      ...{ when: 'text', amount: 'text', long: 'text' },
    })
    expect(read('m.yaml')).toMatch(/when: text # day or month first\?.*\n {2}amount: text # .*decimal/)
    const [first] = jsonLines((await routelens('run m.yaml in.csv')).out)
    expect(first).toMatchObject({ id: 1, zip: '00501', price: 1234.5, born: '1990-01-13T00:00:00.000Z', 'a.b': 'x' })
    expect(await routelens('init in.csv -o m.yaml')).toMatchObject({ code: 2, err: expect.stringContaining('already') })
  })

  test('keeps the last zero of what may be a version, and says how to have a number', async () => {
    const sample = 'version;rain;total\n1.9;5.0;1,200.50\n1.10;0.25;3.10'
    const { routelens, read } = folderWith({ 'in.csv': sample })
    await routelens('init in.csv -o m.yaml')
    expect(read('m.yaml')).toContain('version: text # as a number, 1.10 would be 1.1. If that will do, write number')
    expect(jsonLines((await routelens('run m.yaml in.csv')).out)[1]).toEqual({
      version: '1.10',
      rain: 0.25,
      total: 3.1,
    })
  })

  test.for(['csv', 'jsonl'])('writes a path for any name in %s', async (format) => {
    const names = ['Price [EUR]', 'x[k=v]', 'a[0]', '[0]', '*', 'a*', 'a\\b', '.', 'No.']
    const row = Object.fromEntries(names.map((name, at) => [name, at + 2]))
    const sample = format === 'csv' ? `${names}\n${Object.values(row)}` : JSON.stringify(row)
    const { routelens } = folderWith({ [`in.${format}`]: sample })
    await routelens(`init in.${format} -o m.yaml`)
    expect(jsonLines((await routelens(`run m.yaml in.${format}`)).out)).toEqual([row])
  })

  test.for([
    ['seattle-weather.csv', 1461],
    ['airports.csv', 3376],
    ['penguins.json', 344],
  ])('gives a mapping that takes every row of %s', async ([name, count]) => {
    const sample = readFileSync(new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url))
    const { routelens } = folderWith()
    await routelens('init - -o m.yaml', { stdin: sample })
    expect((await routelens('check m.yaml')).code).toBe(0)
    const { code, out } = await routelens('run m.yaml', { stdin: sample })
    expect([code, jsonLines(out).length]).toEqual([0, count])
  })
})
