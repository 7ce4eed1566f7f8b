// Reads the `@example`s in the source's doc comments as pages, which run and compile as the manual's do.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { aliasOf, publicModules } from '../tools/manifest.js'
import { root, type Page } from './pages.js'

/** What every example may use without importing it. */
export const IMPORTS = [
  `import * as fc from 'fast-check'`,
  `import * as E from 'fp-ts/lib/Either.js'`,
  `import { pipe } from 'fp-ts/lib/function.js'`,
  `import * as O from 'fp-ts/lib/Option.js'`,
  `import * as TE from 'fp-ts/lib/TaskEither.js'`,
  `import * as t from 'io-ts'`,
]

const MODULES = publicModules.map(({ name }) => `import * as ${aliasOf(name)} from '${name}'`)

/** An example runs from its tag to the next tag, or to the end of the comment. */
const EXAMPLE = /(?<=\* )@example\b([^]*?)(?=\* @\w|\*\/)/g

/** A file's examples as one module. Each is a block of its own, on the lines that it has in the file. */
export const examplesIn = (path: string, text: string): Page => {
  const lines = text.split('\n').map(() => '')
  for (const { index, 1: example = '' } of text.matchAll(EXAMPLE)) {
    const first = text.slice(0, index).split('\n').length - 1
    const code = `{${example.replace(/^ *\* ?/gm, '')}`.trimEnd().split('\n')
    for (const [offset, line] of [...code, '}'].entries()) lines[first + offset] += line
  }
  lines[0] = `${[...IMPORTS, ...MODULES].join(';')};${lines[0]}`
  return { path, lines, blocks: [{ language: 'ts', open: 0, close: lines.length + 1, lines }] }
}

/** One page for each source file that has examples. */
export const examplePages = (): Array<Page> =>
  readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => ({ path: `src/${name}`, text: readFileSync(join(root, 'src', name), 'utf8') }))
    .filter(({ text }) => text.includes('@example'))
    .map(({ path, text }) => examplesIn(path, text))
