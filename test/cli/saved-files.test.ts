// One table, saved in the ways that people and spreadsheets save it.
import { stringify } from 'csv-stringify/sync'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { folderWith, inBlocks, jsonLines, running } from './support.js'

const MAPPING = `columns: { id: integer, full name: text, note: text? }
routes: { id: id, name: full name, note: note }`
const TABLE = [
  ['id', 'full name', 'note'],
  ['1', 'Zoë Müller', '5 €, or "so"'],
  ['2', 'Ada', ''],
  ['3', 'Bo; Li', 'two\nlines'],
]
const ROWS = [
  { id: 1, name: 'Zoë Müller', note: '5 €, or "so"' },
  { id: 2, name: 'Ada' },
  { id: 3, name: 'Bo; Li', note: 'two\nlines' },
]
const clean = stringify(TABLE)
const withHeader = (header) => stringify([header, ...TABLE.slice(1)])
const utf16 = (text) => Buffer.from(text, 'utf16le')
const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1')
const semicolons = stringify(TABLE, { delimiter: ';' })

describe('gives the result of a clean file', () => {
  test.for([
    ['clean', clean],
    ['a byte-order mark', `\ufeff${clean}`],
    ['a mark before quotes', `\ufeff${stringify(TABLE, { quoted: true, quoted_empty: true })}`],
    ['UTF-16LE', utf16(`\ufeff${clean}`)],
    ['UTF-16BE', utf16(`\ufeff${clean}`).swap16()],
    ['UTF-16 with no mark', utf16(clean)],
    ['Windows-1252', windows1252(clean), 'read as Windows-1252'],
    ['semicolons', semicolons],
    ['tabs', stringify(TABLE, { delimiter: '\t' })],
    ['bars', stringify(TABLE, { delimiter: '|' })],
    ['a space after each comma', stringify(TABLE, { delimiter: ', ', quoted_match: ',' })],
    ['whole numbers with a point', clean.replace(/^\d/gm, '$&.0')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['no last line end', clean.trimEnd()],
    ['a title', `Orders, by name\n\n${clean}`, '1 row above it'],
    ['a title that is padded', `Orders,,\nMay,2024,\n,,\n${clean}`, '2 rows above it'],
    ['a hint of the delimiter', `sep=;\n${semicolons}`, '1 row above it'],
    ['empty rows', `\n${clean.replace('\n2', '\n\n,,\n  \n"","",""\n2')}\n\n\x1a`],
    ['empty columns at the end', stringify(TABLE.map((row) => [...row, '', '']))],
    ['a column with no name', stringify(TABLE.map((row, index) => [index || '', ...row]))],
    ['another order', stringify(TABLE.map((row) => row.toReversed()))],
    ['a header in capitals', withHeader(['ID', 'Full Name', 'NOTE'])],
    ['a header with spaces', withHeader([' id', 'full\xa0name ', ' note '])],
    ['a repeated column that is not read', stringify(TABLE.map((row) => [...row, 'x', 'x']))],
    [
      'all at once',
      windows1252(`Orders;;\n${semicolons.replace('id', ' ID')}`.replaceAll('\n', '\r\n')),
      'Windows-1252',
    ],
  ])('%s', async ([, saved, note]) => {
    for (const size of [1, Infinity]) {
      const { code, out, err } = await running(MAPPING, size === 1 ? inBlocks(Buffer.from(saved), 1) : saved)
      expect([code, jsonLines(out), err]).toEqual([0, ROWS, note ? expect.stringContaining(note) : ''])
    }
  })

  test.for([
    ['JSON Lines', ROWS.map((row) => JSON.stringify(row)).join('\n\n')],
    ['a JSON array', JSON.stringify(ROWS, null, 2)],
    ['JSON values, one after another', ROWS.map((row) => JSON.stringify(row, null, 2)).join('\n')],
  ])('%s', async ([, text]) => {
    for (const saved of [
      text,
      `\ufeff${text}`,
      utf16(`\ufeff${text}`),
      windows1252(text),
      text.replaceAll('\n', '\r\n'),
    ]) {
      const { code, out } = await running('routes: { .: . }', inBlocks(Buffer.from(saved), 3))
      expect([code, jsonLines(out)]).toEqual([0, ROWS])
    }
  })
})

test.for([
  ['a decimal comma', 'a;b\n1,5;x', 1, /decimal comma.*"decimal"/, 'number'],
  ['day and month', 'a,b\n01/02/2024,x', 1, /the day or the month.*"pattern"/, 'date'],
  ['a date in words', 'a,b\n17 May 2024,x', 1, /"pattern"/, 'date'],
  ['a blank', 'a,b\n,x', 1, /blank.*"\?"/, 'integer'],
  ['a repeated column', 'a,b,a\n1,2,3', 2, /:1: columns 1 and 3 are both named "a".*--repeated/],
  ['a column repeated in another case', 'A,b, a\n1,2,3', 2, /--repeated/],
  ['a workbook', Buffer.from('PK\x03\x04\x14\0\x06\0\x08\0'), 2, /workbook.*save it as CSV/],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae10000', 'hex'), 2, /workbook.*save it as CSV/],
  ['a workbook in XML', '<?xml version="1.0"?>\n<Workbook/>', 2, /save it as CSV/],
  ['a compressed file', Buffer.from('1f8b0800000000000003', 'hex'), 2, /gunzip/],
  ['Cyrillic in a code page', Buffer.from('a\n\xcc\xee\xf1\xea\xe2\xe0', 'latin1'), 2, /:2: is neither.*--encoding/],
  ['two encodings', Buffer.concat([Buffer.from('a\né\n'), windows1252('é\n')]), 2, /:3: mixes UTF-8.*--encoding/],
  ['UTF-16 that is cut off', utf16('\ufeffa\nxy').subarray(0, -1), 2, /is not valid utf-16le/],
  ['nothing', '', 2, /is empty/],
])('names the cause and the setting for %s', async ([, saved, expected, message, type = 'text']) => {
  const { code, out, err } = await running(`columns: { a: ${type} }\nroutes: { a: a }`, saved)
  expect([code, out, err]).toEqual([expected, '', expect.stringMatching(message)])
})

test.for([
  ['--repeated first', 'a,a\n1,2', '1'],
  ['--repeated last', 'a,a\n1,2', '2'],
  ['--encoding windows-1251', Buffer.from('a\n\xcc\xe8\xf0', 'latin1'), 'Мир'],
  ['--delimiter :', 'b:a\n1,2:3', '3'],
  ['--header b,a', '1;2', '2'],
  ['--header-line 2', 'a,b\nb,a\n1,2', '2'],
  ['--header-line 1 --header b,a', 'x,y\n1,2', '2'],
  ['--blank null', 'a,b\n ,2', null],
  ['--blank absent', 'a,b\n ,2', undefined],
])('%s settles it', async ([flags, saved, a]) => {
  const { code, out, err } = await running('routes: { a: a }', saved, flags)
  expect([code, jsonLines(out), err]).toEqual([0, [{ a }], ''])
})

test('any table comes back cell for cell, with the line that each row starts on, wherever its blocks end', async () => {
  const { routelens, read } = folderWith({
    'copy.yaml': 'version: 1\nroutes: { a: a, b: b }',
    'refuse.yaml': 'version: 1\nroutes: { a: { from: a, via: uuid } }',
  })
  const cell = fc.string({ unit: fc.constantFrom('x', ',', ';', '"', '\n', ' ', 'é', '😀'), maxLength: 4 })
  const rows = fc.array(
    fc.tuple(
      cell,
      cell.map((text) => `${text}!`),
    ),
    { minLength: 1, maxLength: 6 },
  )
  const property = fc.asyncProperty(
    rows,
    fc.constantFrom(',', ';', '\t'),
    fc.integer({ min: 1, max: 40 }),
    async (table, delimiter, size) => {
      // The first 100 lines are read at once, to find the header.
      const top = `a${delimiter}b${'\n'.repeat(101)}`
      const texts = table.map((row) => stringify([row], { delimiter }))
      const stdin = [Buffer.from(top), ...inBlocks(Buffer.from(texts.join('').replaceAll('\n', '\r\n')), size)]
      expect(jsonLines((await routelens('run copy.yaml', { stdin })).out)).toEqual(table.map(([a, b]) => ({ a, b })))
      await routelens('run refuse.yaml --rejects r.jsonl', { stdin })
      const starts = texts.map((_, index) => (top + texts.slice(0, index).join('')).split('\n').length)
      expect(jsonLines(read('r.jsonl')).map(({ line, row }) => [line, `${row}\n`])).toEqual(
        texts.map((text, index) => [starts[index], text]),
      )
    },
  )
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) })
})

test('any JSON array comes back item for item, wherever its blocks end', async () => {
  const { routelens } = folderWith({ 'm.yaml': 'version: 1\nroutes: { .: . }' })
  const items = fc.array(fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.string({ unit: fc.constantFrom(...'"\\[]{},') })))
  const property = fc.asyncProperty(items, fc.nat(2), fc.integer({ min: 1, max: 20 }), async (values, indent, size) => {
    const text = JSON.stringify(values, null, indent)
    const { code, out } = await routelens('run m.yaml --from json --to json', {
      stdin: inBlocks(Buffer.from(text), size),
    })
    expect([code, JSON.parse(out)]).toEqual([0, JSON.parse(text)])
  })
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) })
})
