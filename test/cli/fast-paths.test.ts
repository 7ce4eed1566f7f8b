// Each short cut of `run`, against the way that it takes for unusual input.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cutterOf } from '../../src/cli/input/rows.js'
import { delimited, LINES } from '../../src/cli/input/syntax.js'
import { folderWith, inBlocks, jsonLines, running } from './support.js'

const FEW = { numRuns: Number(process.env.RUNS ?? 25) }

test('rows of JSON give the same output and rejects whether or not their chunk is all ASCII', async () => {
  const { routelens, read } = folderWith({
    'm.yaml': 'version: 1\ncolumns: { a: number, b: text? }\nroutes: { x.a: a, b: b }',
  })
  const field = fc.oneof(fc.double().map(String), fc.json({ maxDepth: 1 }), fc.constantFrom('9007199254740993', '"7"'))
  const whole = fc.oneof(
    fc.tuple(fc.double(), fc.string()).map(([a, b]) => JSON.stringify({ a, b })),
    fc.tuple(field, field).map(([a, c]) => ` {"c":${c}, "a" :${a}} `),
  )
  const line = fc.oneof(
    whole,
    whole,
    fc.tuple(whole, fc.nat(20)).map(([text, at]) => `${text.slice(0, at)}\n${text.slice(at)}`),
  )
  const counts = { mapped: 0, rejected: 0 }
  const resultOf = async (stdin) => {
    const { code, out } = await routelens('run m.yaml --from jsonl --rejects r.jsonl', { stdin })
    return { code, out, rejects: read('r.jsonl') }
  }
  const property = fc.asyncProperty(fc.array(line, { minLength: 10 }), async (lines) => {
    const text = `${lines.join('\n')}\n`
    const result = await resultOf(text)
    // A line of a no-break space is an empty row.
    expect(result).toEqual(await resultOf(`${text}\xa0\n`))
    counts.mapped += jsonLines(result.out).length
    counts.rejected += jsonLines(result.rejects).length
  })
  await fc.assert(property, FEW)
  expect(Math.min(counts.mapped, counts.rejected)).toBeGreaterThan(2 * FEW.numRuns)
})

test.for(['integer', 'number', "{ type: number, grouping: ',' }", "{ type: number, decimal: ',', grouping: '.' }"])(
  'a cell of the type %s is read the same with a space after it',
  async (type) => {
    const digits = fc.string({ unit: fc.constantFrom(...'000123456789'), maxLength: 18, size: 'max' })
    const short = fc.nat(9999).map(String)
    const part = fc.oneof(digits, short, short)
    const cell = fc
      .tuple(fc.constantFrom('', '', '-', '+'), part, fc.constantFrom('', '', '.', '.', ',', 'e', '.0.', '-'), part)
      .map((parts) => parts.join(''))
    const cells = [...fc.sample(cell, 1000), '-0', '-0.0', '7.0', '7.000', '-', '.', '9007199254740993', '0'.repeat(20)]
    const body = `columns: { a: ${type} }\nroutes: { a: a, text: { from: a, via: toText } }`
    const resultWith = (space) =>
      running(body, `a;b\n${cells.map((one) => `${one}${space};x\n`).join('')}`, '--from csv --delimiter ;')
    const result = await resultWith('')
    expect(result).toEqual(await resultWith(' '))
    expect(jsonLines(result.out).length).toBeGreaterThan(150)
    expect(result.code).toBe(1)
  },
)

test.for([
  ['JSON Lines', LINES],
  ['a table', delimited({ delimiter: ',', isSpaced: false })],
])('%s is cut at its lines as its scanner would cut it', ([, syntax]) => {
  const cutsBy = (how, pieces, maxRowSize) => {
    const { cut, lastLine } = cutterOf(how, { name: 'in', maxRowSize })
    try {
      return pieces.map((piece, index) => ({ ...cut(piece, index === pieces.length - 1), last: lastLine() }))
    } catch (cause) {
      return cause.message
    }
  }
  const piece = fc.string({ unit: fc.constantFrom(...'aaaa\n\n\n\n,, \x1a{', '"a\n"', '"'), maxLength: 12 })
  let rows = 0
  const property = fc.property(fc.array(piece), fc.constantFrom(8, 1000), (pieces, maxRowSize) => {
    const cuts = cutsBy(syntax, pieces, maxRowSize)
    expect(cuts).toEqual(cutsBy({ ...syntax, isByLine: () => false }, pieces, maxRowSize))
    if (Array.isArray(cuts)) rows += cuts.flatMap(({ lines }) => lines).length
  })
  fc.assert(property, { numRuns: 12 * FEW.numRuns })
  expect(rows).toBeGreaterThan(8 * FEW.numRuns)
})

test('a file gives what a pipe does, wherever a character meets the end of a block', async () => {
  for (const shift of [0, 1, 2, 3]) {
    const bytes = Buffer.from(`a\n${'x'.repeat(shift)}${`${'😀'.repeat(1000)}€é\n`.repeat(50)}`)
    const { routelens } = folderWith({ 'm.yaml': 'version: 1\nroutes: { a: a }', 'in.csv': bytes })
    const result = await routelens('run m.yaml in.csv')
    expect(jsonLines(result.out).length).toBe(50)
    expect(result).toEqual(await routelens('run m.yaml', { stdin: inBlocks(bytes, 1000) }))
  }
})

test.for(['utf8', 'utf16le'])('the lines of a file in %s are counted across its blocks', async (encoding) => {
  const rows = ['{"a":"Ċ"}', '', `{"a":"${'x'.repeat(70_000)}"}`, ...Array(9000).fill('{"a":1}'), '{', '{"a":2}']
  const { routelens } = folderWith({
    'm.yaml': 'version: 1\nroutes: { a: a }',
    'in.jsonl': Buffer.from(rows.join('\r\n'), encoding),
    'zero.jsonl': Buffer.from([...rows, '\0'].join('\r\n'), encoding),
  })
  const { out, err } = await routelens('run m.yaml in.jsonl')
  expect([jsonLines(out).length, err]).toEqual([9003, expect.stringMatching(/^in.jsonl:9004:/)])
  expect((await routelens('run m.yaml zero.jsonl')).err).toContain('zero.jsonl:9006: has a zero byte')
})

test('an interrupt is heard while a file is read', async () => {
  const { routelens, read, list } = folderWith({
    'm.yaml': 'version: 1\nroutes: { a: a }',
    'in.csv': 'a\n'.repeat(2e6),
  })
  const ending = new AbortController()
  const isWriting = () => list().some((name) => name.endsWith('.tmp'))
  const watch = () => (isWriting() ? ending.abort() : setImmediate(watch))
  watch()
  expect((await routelens('run m.yaml in.csv -o out.jsonl', { signal: ending.signal })).code).toBe(130)
  expect(read('out.jsonl')).toBeUndefined()
})
