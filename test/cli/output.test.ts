import { chmodSync, linkSync, lstatSync, statSync, symlinkSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import { describe, expect, test } from 'vitest'
import { folderWith, running } from './support.js'

describe('formats', () => {
  const mapping =
    'columns: { id: text, day: date? }\nroutes: { id: { from: id, via: toBigInt }, at.day: day, at.tags: { value: [a, b] } }'
  const first = '{"id":9007199254740993,"at":{"day":"2024-05-17T00:00:00.000Z","tags":["a","b"]}}'
  const second = '{"id":2,"at":{"tags":["a","b"]}}'
  const tags = '<tags>a</tags><tags>b</tags>'
  const declaration = '<?xml version="1.0" encoding="UTF-8"?>\n'

  test.for([
    ['jsonl', `${first}\n${second}\n`, ''],
    ['json', `[\n${first},\n${second}\n]\n`, '[\n]\n'],
    [
      'csv',
      'id,at.day,at.tags\n9007199254740993,2024-05-17T00:00:00.000Z,"[""a"",""b""]"\n2,,"[""a"",""b""]"\n',
      'id,at.day,at.tags\n',
    ],
    [
      'xml',
      `${declaration}<rows>\n<row><id>9007199254740993</id><at><day>2024-05-17T00:00:00.000Z</day>${tags}</at></row>\n<row><id>2</id><at>${tags}</at></row>\n</rows>\n`,
      `${declaration}<rows>\n</rows>\n`,
    ],
  ])('%s, by the name of -o, with rows and without', async ([format, text, empty]) => {
    const { routelens, read } = folderWith({ 'm.yaml': `version: 1\n${mapping}` })
    await routelens(`run m.yaml -o out.${format}`, { stdin: 'id,day\n9007199254740993,2024-05-17\n2,' })
    expect(read(`out.${format}`)).toBe(text)
    expect((await routelens(`run m.yaml --to ${format}`, { stdin: 'id,day\n' })).out).toBe(empty)
  })

  test.for([
    ['xml', '{"a":"\\u0001"}', 'XML cannot hold'],
    ['csv', '{"a":"\\ud800"}', 'half a character'],
    ['jsonl', '{}', 'gives nothing', 'routes: { .: a }'],
  ])('a result that %s cannot hold is a reject', async ([format, row, message, routes = 'routes: { a: a }']) => {
    const { code, err } = await running(routes, row, `--to ${format}`)
    expect([code, err]).toEqual([1, expect.stringContaining(message)])
  })

  test('a Map and a Set are written whole, and NaN is not written as null', async () => {
    const { routelens } = folderWith({
      'env.mjs': `export default { checkPoints: { odd: (n) => ({ _tag: 'Right', right: new Map([['set', new Set([Number(n)])]]) }) } }`,
      'm.yaml': 'version: 1\nroutes: { a: { from: n, via: odd } }',
    })
    const { out, err } = await routelens('run m.yaml --env env.mjs', { stdin: 'n\n1\nx' })
    expect([out, err]).toEqual(['{"a":{"set":[1]}}\n', expect.stringMatching(/:3: -> a.set\[0\]: .*JSON cannot hold/)])
  })

  test('CSV needs a mapping that names its columns', async () => {
    expect(await running('routes: { .: . }', 'a\n1', '--to csv')).toMatchObject({
      code: 2,
      err: expect.stringContaining('which columns'),
    })
  })
})

describe('in CSV', () => {
  const cellsOf = async (values, flags = '') => {
    const { out } = await running(
      "routes: { '=a': a }",
      JSON.stringify(values.map((a) => ({ a }))),
      `--to csv ${flags}`,
    )
    return parse(out).flat()
  }
  const formulas = ['=1+1', '+49 30 1', '-1+2', '@SUM(A1)', '\t=1', ' =1', '＝1', '-']

  test('text that a spreadsheet would run stays text, in the header too', async () => {
    expect(await cellsOf(formulas)).toEqual(['=a', ...formulas].map((text) => `'${text}`))
    expect(await cellsOf(formulas, '--keep-formulas')).toEqual(['=a', ...formulas])
  })

  test('numbers stay numbers, and a lone blank keeps its row', async () => {
    expect((await cellsOf([-5, -1.5e-7, '-12.50', 'a=b', ''])).slice(1)).toEqual(['-5', '-1.5e-7', '-12.50', 'a=b', ''])
  })
})

describe('-o', () => {
  const files = { 'm.yaml': 'version: 1\nroutes: { a: a }', 'in.csv': 'a\n1\n', 'out.jsonl': 'old' }

  test('is left as it was if the run stops', async () => {
    const { routelens, read, list } = folderWith(files)
    const stdin = ['[{"a":1},', '{"a":2},', '{"a"'].map((text) => Buffer.from(text))
    expect((await routelens('run m.yaml --from json -o out.jsonl --rejects r.jsonl', { stdin })).code).toBe(2)
    expect([read('out.jsonl'), list()]).toEqual(['old', Object.keys(files).sort()])
  })

  test.for([
    ['in.csv -o in.csv', 'also read'],
    ['in.csv -o soft.csv', 'also read'],
    ['in.csv -o hard.csv', 'also read'],
    ['in.csv -o m.yaml', 'also read'],
    ['in.csv --rejects in.csv', 'also read'],
    ['in.csv -o new.jsonl --rejects new.jsonl', 'also written'],
    ['in.csv -o none/out.csv', 'no such file or folder'],
  ])('is refused in %s', async ([line, message]) => {
    const { routelens, at, read } = folderWith(files)
    symlinkSync(at('in.csv'), at('soft.csv'))
    linkSync(at('in.csv'), at('hard.csv'))
    expect(await routelens(`run m.yaml ${line}`)).toMatchObject({ code: 2, err: expect.stringContaining(message) })
    expect(Object.keys(files).map(read)).toEqual(Object.values(files))
  })

  test('writes through a link, and keeps the permissions of the file', async () => {
    const { routelens, at, read } = folderWith(files)
    chmodSync(at('out.jsonl'), 0o600)
    symlinkSync(at('out.jsonl'), at('link.jsonl'))
    await routelens('run m.yaml in.csv -o link.jsonl')
    expect([read('out.jsonl'), statSync(at('out.jsonl')).mode & 0o777]).toEqual(['{"a":"1"}\n', 0o600])
    expect(lstatSync(at('link.jsonl')).isSymbolicLink()).toBe(true)
  })
})
