import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { moduleOf, parsePage, root } from '../docs/pages.js'
import { runPage } from '../docs/run.js'
import { errorsIn, programOf } from './program.js'

const block = (language: string, ...lines: Array<string>) => ['```' + language, ...lines, '```']
const page = (...blocks: Array<Array<string>>) => parsePage('docs/sample.md', ['# Sample', ...blocks.flat()].join('\n'))

describe('a page', () => {
  test('passes when all that it claims is so', () =>
    runPage(
      page(
        block(
          'ts',
          "import * as E from 'fp-ts/lib/Either.js'",
          "import * as C from 'routelens/CheckPoint'",
          "import { right } from '../test/support/results.js'",
          "C.trim(' a ') // => E.right('a')",
          "right(C.trim(' a ')) // => 'a'",
          'export const two: number = await Promise.resolve(2)',
          '// => 2',
          ';[two, { a: 1 }] // => [',
          '//   2, // the constant',
          '//   { a: 1 },',
          '// ]',
          '// Prose may follow.',
          "const text = '// => 1'",
        ),
        block('ts', '[two].length // => 1', "console.log('a', { two })", 'console.log(text)'),
        block('text', 'a { two: 2 }', '// => 1'),
        block('sh', 'not run'),
      ),
    ))

  test.each([
    ['a wrong value', [block('ts', '', '1 + 1 // => 3')], 4],
    ['a wrong constant', [block('ts', 'const a = 1', '// => 2')], 4],
    ['an undefined key for an absent one', [block('ts', ';({ a: undefined }) // => {}')], 3],
    ['a claim whose failure is caught', [block('ts', 'try {', '  1 // => 2', '} catch {}')], 4],
    ['a claim that is never reached', [block('ts', 'const f = () => {', '  1 // => 1', '}')], 4],
    ['a claim after no statement', [block('ts', 'Math.max(', '  1, // => 1', ')')], 4],
    ['a claim at the start of a block', [block('ts', '1'), block('ts', '// => 1')], 6],
    ['a claim in prose', [block('ts', '1 // => the number one')], 3],
    ['a throw', [block('ts', '1'), block('ts', "JSON.parse('{')")], 6],
    ['other output', [block('ts', 'console.log(1)'), block('text', '2')], 5],
  ])('fails at the line of %s', async (_, blocks, line) => {
    await expect(async () => runPage(page(...blocks))).rejects.toThrow(`docs/sample.md:${line}:`)
  })

  test('has its compile errors at their lines', () => {
    const name = join(root, 'docs/sample.md.ts')
    const sample = page(block('ts', 'const a = 1'), block('ts', 'const b: string = a'))
    expect(errorsIn(programOf([], new Map([[name, moduleOf(sample)]])), name)).toEqual([
      "docs/sample.md:6: Type 'number' is not assignable to type 'string'.",
    ])
  })
})
