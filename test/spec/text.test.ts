import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { left, right } from '../support/results.js'
import { faultsOf, mappingOf, placed } from './support.js'

const TEXT =
  'version: 1 # première\nroutes:\n  # Größe\n  größe: taille.é\n  sign:\n    value: |\n      € 𝄞\n      end\n'
const RESULT = { größe: 4, sign: '€ 𝄞\nend\n' }

const utf16 = (text) => Buffer.from(text, 'utf16le')
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer)

describe('the same file, however it is saved, gives the same mapping', () => {
  const json = { version: 1, routes: { größe: 'taille.é', sign: { value: RESULT.sign } } }
  test.each([
    ['text with a byte-order mark', `\ufeff${TEXT}`],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['document markers', `%YAML 1.1\n---\n${TEXT}...\n`],
    ['an empty last document', `${TEXT}---\n`],
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['an ArrayBuffer', new TextEncoder().encode(TEXT).buffer],
    ['UTF-16LE and CRLF', utf16(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
    ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16LE with no mark', utf16(TEXT)],
    ['UTF-16BE with no mark', utf16(TEXT).swap16()],
    ['UTF-32LE', utf32(`\ufeff${TEXT}`)],
    ['UTF-32BE with no mark', utf32(TEXT).swap32()],
    ['JSON', JSON.stringify(json)],
    ['JSON indented with tabs', JSON.stringify(json, null, '\t')],
    [
      'JSON with escapes',
      JSON.stringify(json).replace(/[^ -~]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`),
    ],
  ])('%s', (_, saved) => {
    expect(right(right(Spec.parse(saved)).decode({ taille: { é: 4 } }))).toStrictEqual(RESULT)
  })

  test('and the same positions', () => {
    const text = '\ufeffversion: 1\r\nroutes:\r\n  é: { from: a, via: uper }\r\n'
    expect([text, utf16(text)].map((saved) => left(Spec.parse(saved))[0].position)).toEqual([
      { line: 3, column: 22 },
      { line: 3, column: 22 },
    ])
  })
})

describe('a file that cannot be read as meant says why', () => {
  test.each([
    ['a legacy encoding', Buffer.from(TEXT, 'latin1'), /^1:19 the file is not valid UTF-8 here; .* Windows-1252/],
    ['text from a legacy encoding', Buffer.from(TEXT, 'latin1').toString(), /^1:19 .* decoded in the wrong encoding/],
    ['half a UTF-16 unit', utf16(`\ufeff${TEXT}`).subarray(0, -1), /^8:10 the file is not valid UTF-16LE/],
    ['UTF-16 read as UTF-8', utf16('version: 1').toString(), /^1:2 the file holds the control character U\+0000/],
    ['tabs', 'version: 1\nroutes:\n\ta: b', /^3:1 the line is indented with a tab/],
    ['a tab after spaces', 'version: 1\nroutes:\n  a: b\n  \tc: d', /^4:\d the line is indented with a tab/],
    ['no-break spaces', 'version: 1\nroutes:\n\u00a0\u00a0a: b', /^3:1 the line is indented with U\+00A0/],
    ['a no-break space after a key', 'version:\u00a01\nroutes: {}', /^1:1 the colon is followed by a no-break space/],
    ['a Markdown fence', '```yaml\nversion: 1\n```', /^1:1 the line is a Markdown fence/],
    ['JSON after a comment', '// why\n{ "version": 1 }', /^1:1 JSON has no comments/],
    ['nothing', '# later\n', /^1:1 the file is empty/],
    ['two documents', 'version: 1\n---\nversion: 1', /^2:1 a second YAML document/],
    ['an open quote', 'version: 1\nroutes:\n  a: "b', /^3:8 not valid YAML: Missing closing/],
    ['JSON with a comment', '{\n  // why\n  "version": 1\n}', /^2:3 .*comments start with "#"/],
  ])('%s', (_, saved, message) => {
    expect(placed(Spec.parse(saved))).toEqual([expect.stringMatching(message)])
  })

  test.each([
    ['value: #ff0000', /has no value/],
    ['value: 01234', /leading zero/],
    ['value: 12345678901234567890', /cannot be held exactly/],
    ['value: NaN', /no value in YAML or JSON/],
    ['value: .inf', /cannot be held exactly/],
    ['value: !!binary aGk=', /reads as a tag/],
    ['expression: !source.a', /reads as a tag/],
    ['expression: ! source.a', /reads as a tag/],
    ['expression: source.a ? 1 : 2', /put the text in quotes/],
    ['from: *.name', /if it is a path, put the text in quotes/],
    ['value: &a [*a]', /inside its own anchor/],
    ['<<: { from: a }', /use extends or include/],
  ])('%s', (line, message) => {
    expect(faultsOf(`routes:\n  a:\n    ${line}`)).toEqual([expect.stringMatching(message)])
  })

  test('an expression cut at its comma', () => {
    expect(faultsOf('routes: { a: { expression: initials(source.a, source.b) } }').at(-1)).toMatch(
      /rest of a text with a comma/,
    )
  })
})

test('keys stay as they are typed, and only true and false are booleans', () => {
  const mapping = mappingOf('routes: { a: { value: { 007: no, 1.0: on, null: 2024-01-01, __proto__: 1e3 } } }')
  expect(Object.entries(right(mapping.decode({})).a)).toEqual([
    ['007', 'no'],
    ['1.0', 'on'],
    ['null', '2024-01-01'],
    ['__proto__', 1000],
  ])
})

describe('limits', () => {
  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n')
  const padded = (size) => 'version: 1\nroutes: { a: b }\n#'.padEnd(size, '-')

  test('a file of 2 MiB is read', () => {
    expect(right(right(Spec.parse(padded(2 ** 21))).decode({ b: 1 }))).toEqual({ a: 1 })
  })

  const top = 'version: 1\nextends: m0\nmappings:\n'
  test.each([
    ['one byte more', () => padded(2 ** 21 + 1), 'too_large', /larger than 2 MiB/],
    ['2 MiB of UTF-8 in fewer characters', () => `${padded(2 ** 21 - 1)}é`, 'too_large', /larger than 2 MiB/],
    ['nested flow lists', () => '['.repeat(2_000_000), 'too_deep', /64 levels/],
    ['nested block lists', () => '- '.repeat(1_000_000), 'too_deep', /64 levels/],
    ['many values', () => `[${'1,'.repeat(100_001)}]`, 'too_large', /100000 values/],
    ['many aliases', () => `- &a 1\n${'- *a\n'.repeat(1001)}`, 'too_large', /1000 aliases/],
    [
      'aliases of aliases',
      () => `- &a0 [1]\n${lines(30, (n) => `- &a${n + 1} [*a${n}, *a${n}]`)}`,
      'too_large',
      /aliases written out/,
    ],
    [
      'a long expression',
      () => `version: 1\nroutes: { a: { expression: ${'1 + '.repeat(2000)}1 } }`,
      'too_large',
      /4096 characters/,
    ],
    [
      'a deep expression',
      () => `version: 1\nroutes: { a: { expression: ${'('.repeat(99)}1${')'.repeat(99)} } }`,
      'too_large',
      /64 levels/,
    ],
    ['a long path', () => `version: 1\nroutes: { a: ${'a.'.repeat(64)}a }`, 'invalid_mapping', /64 keys/],
    [
      'a long via',
      () => `version: 1\nroutes: { a: { from: a, via: [${'trim,'.repeat(65)}] } }`,
      'too_large',
      /64 check points/,
    ],
    [
      'many alternatives',
      () => `version: 1\nroutes: { a: { from: [${'a,'.repeat(65)}] } }`,
      'too_large',
      /64 alternatives/,
    ],
    ['many routes', () => `version: 1\nroutes:\n${lines(10_001, (n) => `  a${n}: b`)}`, 'too_large', /10000 routes/],
    ['many mappings', () => top + lines(1001, (n) => `  m${n}: {}`), 'too_large', /1000 mappings/],
    [
      'fragments that double',
      () =>
        `${top}${lines(30, (n) => `  m${n}: { include: [{ mapping: m${n + 1}, to: a }, { mapping: m${n + 1}, to: b }] }`)}\n  m30: { routes: { a: b } }`,
      'too_large',
      /10000 routes/,
    ],
    [
      'a long line of extends',
      () => `${top}${lines(900, (n) => `  m${n}: { extends: m${n + 1} }`)}\n  m900: {}`,
      'too_deep',
      /more than 64 mappings/,
    ],
  ])('refuses %s', (_, text, code, message) => {
    expect(left(Spec.parse(text()))[0]).toMatchObject({ code, message: expect.stringMatching(message), position: {} })
  })
})

describe('a JSON file', () => {
  const read = (value, file?) =>
    Spec.parse(`{ "version": 1,\n  "routes": { "x": { "value": ${value}\n} } }`, {}, { file })

  test.each([
    ['0 // none', 0],
    ['0// none', 0],
    ['null /* not\n yet */', null],
    ['/* "a" */ [1, // it\'s one\n 2]', [1, 2]],
    ['"a // b /* c */"', 'a // b /* c */'],
    ["'a // b'", 'a // b'],
    ['[1, 2,] # as YAML has it // too', [1, 2]],
    ['{ unit: eur, url: https://example.com/a }', { unit: 'eur', url: 'https://example.com/a' }],
    ['10 Downing Street', '10 Downing Street'],
  ])('reads %j as it was meant', (written, value) => {
    expect(right(right(read(written, 'm.json')).decode({}))).toEqual({ x: value })
  })

  test.each([
    ['[1\n 2]', /^2:32 lacks a comma/],
    ['[true false]', /^2:32 lacks a comma/],
    ['None', /^2:31 is no value in JSON/],
    ['“eur”', /^2:31 starts with a typographic quote/],
    ['eur"', /^2:31 lacks its opening quote/],
    ['1_000', /^2:31 is no number/],
    ['1;', /^2:31 has a stray character/],
    ['1 /* open', /^2:33 the comment is not closed/],
  ])('refuses %j by line and column', (written, message) => {
    expect(placed(read(written, 'm.json'))).toEqual([expect.stringMatching(message)])
  })

  test('with no name is told by its quoted keys, and has no comments', () => {
    expect(placed(read('None'))).toEqual([expect.stringMatching(/no value in JSON/)])
    expect(placed(read('0 // none'))).toEqual([expect.stringMatching(/^2:33 JSON has no comments/)])
    expect(right(right(read('None', 'm.yaml')).decode({}))).toEqual({ x: 'None' })
  })
})

describe('YAML', () => {
  test.each([
    ['routes:\n  a:\n    from: a\n    via:\n      - join: |', /^6:15 .* write '\|' for the character/],
    ['routes:\n  a:\n    value: > # next\n  b: b', /^4:12 .* write '>' for the character/],
    ['routes: { a: a }\n---\n---\nroutes: { b: b }', /^4:1 a second YAML document/],
    ['routes: { a: { value: 9007199254740993.0 } }', /cannot be held exactly/],
  ])('refuses %j', (body, message) => {
    expect(faultsOf(body)).toEqual([expect.stringMatching(message)])
  })

  test('an empty note, and a large number that is meant as one, still open', () => {
    const mapping = mappingOf(
      'description: |\nroutes: { a: { value: [6.02214076000000001e23, 100000000000000000000.0] } }',
    )
    expect(right(mapping.decode({}))).toEqual({ a: [6.02214076e23, 1e20] })
  })
})
