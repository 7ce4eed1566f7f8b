import { describe, expect, test } from 'vitest'
import { folderWith, jsonLines, running } from './support.js'

const COUNTS = 'version: 1\ncolumns: { name: text, qty: integer }\nroutes: { name: name, count: qty }'

describe('every row ends in the output or among the rejects', () => {
  const table = 'name,qty\ntea,1\n"two\nlines",x\nshort\na,b,3\n"a"b,4\nname,qty\n5" nail,6\n"open,7\n'

  test('a reject has its file, its line, its text and its errors', async () => {
    const { routelens, read } = folderWith({ 'm.yaml': COUNTS, 'in.csv': table })
    const { code, out, err } = await routelens('run m.yaml in.csv --rejects bad.jsonl')
    expect([code, err]).toEqual([1, '2 rows mapped, 6 rejected; see bad.jsonl\n'])
    expect(jsonLines(out)).toEqual([
      { name: 'tea', count: 1 },
      { name: '5" nail', count: 6 },
    ])
    const [first, ...others] = jsonLines(read('bad.jsonl'))
    const errors = [{ code: 'invalid_value', source: ['qty'], target: ['count'] }]
    expect(first).toMatchObject({ file: 'in.csv', line: 3, row: '"two\nlines",x', errors })
    expect(others.map(({ line, errors }) => `${line} ${errors[0].message}`)).toEqual([
      '5 has 1 cell, but there are 2 columns',
      expect.stringMatching(/^6 has 3 cells/),
      expect.stringMatching(/^7 has text after a closing quote/),
      '8 repeats the header',
      '10 has a quote that is never closed',
    ])
  })

  test('with no --rejects, errors go to standard error', async () => {
    const { code, err } = await folderWith({ 'm.yaml': COUNTS, 'in.csv': 'name,qty\ntea,x' }).routelens(
      'run m.yaml in.csv',
    )
    expect([code, err]).toEqual([1, 'in.csv:2: qty -> count: expected an integer, such as 42 or -7\n'])
  })

  test.for([
    ['jsonl', '{"a":1}\n{"a":\n\n{"a":9007199254740993}\n{"a":4}', [2, 4]],
    ['json', '[{"a":1},\n{"a":},\n{\n"a":9007199254740993},{"a":4}]', [2, 3]],
  ])('in %s, a row that is malformed or would be rounded is rejected', async ([format, text, lines]) => {
    const { code, out, err } = await running('routes: { a: a }', text, `--from ${format}`)
    expect([code, jsonLines(out)]).toEqual([1, [{ a: 1 }, { a: 4 }]])
    expect(err.match(/(?<=input\):)\d+/g).map(Number)).toEqual(lines)
  })

  test.for([
    ['[{"a":1},\n{"a":2}', ':2: the text ends inside its array'],
    ['[{"a":1}\n{"a":2}]', ':2: expected "," or "]"'],
    ['// rows\n[]', ':1: expected a value, but found "/"'],
    [' ', ':1: is empty'],
    ['[{"a":1},]', ':1: expected a value'],
    ['[1]\n[2]', ':2: the text goes on after its array'],
    ['[{"a":"open},\n{}]', ':1: a string is left open'],
  ])('%j stops the run', async ([text, message]) => {
    const { code, err } = await running('routes: { .: . }', text, '--from json')
    expect([code, err]).toEqual([2, expect.stringContaining(message)])
  })
})

test.for([
  ['csv', 'a\n"'],
  ['jsonl', '{"a":"'],
  ['json', '[{"a":"'],
])('a %s row past the size is refused without reading on', async ([format, start]) => {
  let blocks = 0
  function* endless() {
    yield Buffer.from(start)
    for (; ; blocks++) yield Buffer.alloc(2 ** 16, 'x')
  }
  const { code, err } = await running('routes: { a: a }', endless(), `--from ${format}`)
  expect([code, err]).toEqual([2, expect.stringMatching(/longer than 4,194,304 characters.*--max-row-size/)])
  expect(blocks).toBeLessThan(100)
})

describe('the header', () => {
  test.for([
    ['routes: { a: name, b: quantity }', 'there is no column "quantity"; did you mean "Quantty"?'],
    ['columns: { name: text, quantity: integer }\nroutes: { a: name }', 'did you mean "Quantty"?'],
    ['columns: { nmae: text? }\nroutes: { a: nmae }', 'did you mean "name"?'],
    ['routes: { a: { from: [x, y] }, b: name }', 'there is no column "x" or "y"'],
    ['routes: { a: { expression: source.nmae } }', 'did you mean "name"?'],
    ['routes: { a: { from: title, via: { expression: value + source.name } } }', 'there is no column "title"'],
    ['routes: { a: unit.price, b: name }', 'write "unit.price" as unit\\.price'],
  ])('stops %j before any row', async ([mapping, message]) => {
    const { code, out, err } = await running(mapping, 'name,Quantty,unit.price\ntea,1,2', '--to csv')
    expect([code, out, err]).toEqual([2, '', expect.stringContaining(message)])
  })

  test('needs only one of some alternatives, and no optional column', async () => {
    const rows = async (mapping) => jsonLines((await running(mapping, 'name,line1\ntea,x')).out)
    expect(await rows('routes: { a: { from: [title, name] } }')).toEqual([{ a: 'tea' }])
    expect(await rows('columns: { name: text, line2: text? }\nroutes: { a: name, b: line2 }')).toEqual([{ a: 'tea' }])
  })

  test('of each file is its own, and is checked before the first row', async () => {
    const files = { 'm.yaml': COUNTS, 'a.csv': 'name,qty\na,1', 'b.tsv': 'QTY\tname\n2\tb', 'c.csv': 'name,qt\nc,3' }
    const { routelens } = folderWith({ ...files, 'd.jsonl': '[\n{ "name": "d", "qty": 4 }]' })
    expect(jsonLines((await routelens('run m.yaml a.csv b.tsv d.jsonl')).out).map(({ count }) => count)).toEqual([
      1, 2, 4,
    ])
    expect(await routelens('run m.yaml a.csv c.csv')).toMatchObject({
      code: 2,
      out: '',
      err: expect.stringMatching(/^c.csv:1/),
    })
  })

  test('may spell in its own way what only an expression or a condition reads', async () => {
    const { out } = await running(
      'routes: { a: { expression: source.name, when: has(source.vip) } }',
      'NAME,VIP\nAda,1',
    )
    expect(out).toBe('{"a":"Ada"}\n')
  })

  test.for(['', 'source: { type: object }'])(
    'must repeat no name if the mapping keeps every column: %s',
    async (source) => {
      expect(await running(`${source}\nroutes: { .: . }`, 'a,a\n1,2')).toMatchObject({ code: 2, out: '' })
    },
  )

  test('may have any name', async () => {
    const { out } = await running('routes: { .: . }', '__proto__,constructor\n1,2')
    expect(out).toBe('{"__proto__":"1","constructor":"2"}\n')
  })
})

test('cells are read as the types that a schema asks for', async () => {
  const source = `source:
  type: object
  required: [n, z]
  properties: { n: { type: integer }, ok: { type: boolean }, z: { type: [number, 'null'] }, code: { type: string } }`
  const { out, err } = await running(`${source}\nroutes: { .: . }`, 'n,ok,z,code\n1,yes,0.5,007\n2,,,\nx,no,1,')
  expect(jsonLines(out)).toEqual([
    { n: 1, ok: true, z: 0.5, code: '007' },
    { n: 2, z: null, code: '' },
  ])
  expect(err).toMatch(/:4: n.*expected integer, received string/)
})

test("with no source, a route's cell is read as its target asks, and one that auto finds names the setting", async () => {
  const target = 'target: { type: object, properties: { n: { type: integer } } }'
  expect((await running(`${target}\nroutes: { n: n }`, 'n\n1')).out).toBe('{"n":1}\n')
  expect((await running(`${target}\nauto: true`, 'n\n1')).err).toMatch(/received string; .*"columns"/)
})

test('--env gives check points and sources, whose loads are batched', async () => {
  const A = await import('routelens/Async')
  const t = await import('io-ts')
  const batches = []
  const load = (ids) => async () => {
    batches.push(ids)
    return { _tag: 'Right', right: new Map(ids.map((id) => [id, id === 'bad' ? 0 : `team ${id}`])) }
  }
  globalThis.teamsOfTheTest = A.batchSource({ name: 'teams', codec: t.string, load })
  const { routelens, read } = folderWith({
    'env.mjs': `export const sources = { teams: globalThis.teamsOfTheTest }
      export const checkPoints = { shout: (text) => ({ _tag: 'Right', right: text + '!' }) }`,
    'm.yaml': 'version: 1\nroutes: { team: { from: id, via: [{ load: teams }, shout] } }',
  })
  const { out } = await routelens('run m.yaml --env env.mjs --rejects r.jsonl', { stdin: 'id\n1\n1,2\nbad\n3\n' })
  expect(jsonLines(out)).toEqual([{ team: 'team 1!' }, { team: 'team 3!' }])
  expect(jsonLines(read('r.jsonl'))).toMatchObject([
    { line: 3 },
    { line: 4, errors: [{ source: ['id'], target: ['team'] }] },
  ])
  expect(batches).toEqual([['1', 'bad', '3']])
})

test('--mapping, --context and --groups choose what runs', async () => {
  const file =
    'mappings:\n  m:\n    routes: { a: { expression: context.x }, b: { from: b, groups: g }, c: { from: c, groups: h } }'
  expect((await running(file, 'b\n2', '--mapping m --context {"x":1} --groups g')).out).toBe('{"a":1,"b":"2"}\n')
})

test.for([
  ['', 'routelens run MAPPING'],
  ['rnu', 'did you mean "run"?'],
  ['run', 'usage: routelens run'],
  ['run m.yaml --reject r.jsonl', 'did you mean "--rejects"?'],
  ['run m.yaml --to yaml', '--to is one of jsonl, json, csv, tsv, xml'],
  ['run m.yaml -o --to csv', '--output needs a value'],
  ['run m.yaml --to csv --to xml', 'given twice'],
  ['run m.yaml --max-row-size 0', 'a whole number from 1'],
  ['run m.yaml --encoding klingon', '--encoding is a name'],
  ['run m.yaml --context {', '--context is not valid JSON'],
  ['run m.yaml -o out.xlsx', 'cannot write a workbook'],
  ['run m.yaml none.csv', 'cannot read none.csv: there is no such file'],
  ['run none.yaml', 'there is no such file'],
  ['run bad.yaml', 'bad.yaml:2:1'],
  ['run m.yaml --env none.mjs', 'cannot load none.mjs'],
  ['run m.yaml --queue localhost', '--queue needs an address'],
  ['worker', '--queue needs an address'],
])('the call %j exits with 2', async ([line, message]) => {
  const { code, out, err } = await folderWith({ 'm.yaml': COUNTS, 'bad.yaml': 'version: 1\nrotes: {}' }).routelens(line)
  expect([code, out, err]).toEqual([2, '', expect.stringContaining(message)])
})

test('--help and --version exit with 0', async () => {
  const { routelens } = folderWith()
  expect(await routelens('run --help')).toMatchObject({ code: 0, out: expect.stringContaining('--rejects FILE') })
  expect(await routelens('--version')).toMatchObject({ code: 0, out: expect.stringMatching(/^\d+\.\d+\.\d+/) })
})

test('a terminal gets a progress bar and a summary, unless the run is quiet', async () => {
  const { routelens } = folderWith({ 'm.yaml': COUNTS, 'in.csv': 'name,qty\ntea,1\n' })
  const { err } = await routelens('run m.yaml in.csv -o out.jsonl', { isTTY: true })
  expect(err.split('\r\x1b[K')).toEqual([
    '',
    `[${'#'.repeat(24)}] 100% 1 row mapped, 0 rejected`,
    '1 row mapped, 0 rejected\n',
  ])
  expect((await routelens('run m.yaml in.csv -q', { isTTY: true })).err).toBe('')
})

test('a dotted column is not lost where the source has an optional object', async () => {
  const address = '{ type: object, properties: { zip: { type: string } } }'
  const body = `source: { type: object, properties: { id: { type: string }, address: ${address} } }\nauto: true`
  const { code, err } = await running(body, 'id,address.zip\n1,01067\n')
  expect([code, err]).toEqual([2, expect.stringContaining('"address.zip" does not fill the object "address"')])
})

test('a first row of JSON Lines that is cut short does not take the others with it', async () => {
  const { routelens } = folderWith({ 'm.yaml': 'version: 1\nroutes: { id: id }' })
  const cut = await routelens('run m.yaml', { stdin: '{"id":1,\n{"id":2}\n{"id":3}\n' })
  expect(cut).toMatchObject({ code: 1, out: '{"id":2}\n{"id":3}\n' })
  const spread = await routelens('run m.yaml', { stdin: '{"id":\n{"n":2}\n}\n' })
  expect(spread).toMatchObject({ code: 0, out: '{"id":{"n":2}}\n' })
})
