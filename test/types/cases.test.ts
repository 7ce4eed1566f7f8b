// The files in cases/ compile, apart from the lines that expect an error. What follows such a directive, split at
// ` && `, must be in the compiler's message.
import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { errorsIn, serviceOf } from './compiler.js'

const folder = join(import.meta.dirname, 'cases')
const texts = new Map(
  readdirSync(folder).map((name) => [
    join(folder, name),
    readFileSync(join(folder, name), 'utf8').replaceAll('// @ts-expect-error ', '// error: '),
  ]),
)
// Declarations have a test of their own.
const service = serviceOf(texts, { declaration: false })

describe.each([...texts].map(([path, text]) => ({ name: basename(path), path, text })))('$name', ({ path, text }) => {
  const expected = text.split('\n').flatMap((line, index) => {
    const words = /^\s*\/\/ error: (.+)/.exec(line)?.[1]
    return words === undefined ? [] : [{ line: index + 1, words }]
  })

  it('has no other errors', () => {
    expect(errorsIn(service, path).filter(({ line }) => !expected.some((one) => one.line === line))).toEqual([])
  })

  for (const { line, words } of expected) {
    it(`says ${words} (line ${line + 1})`, () => {
      const said = errorsIn(service, path)
        .flatMap((found) => (found.line === line ? found.message : []))
        .join('\n')
      for (const part of words.split(' && ')) expect(said).toContain(part)
      expect(said).not.toContain('No overload matches')
    })
  }
})
