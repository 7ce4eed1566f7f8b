// Type-checks the manual's pages and docs/examples in one program, and follows the pages' links.
// One page alone:  npm test -- test/tools/docs.test.ts -t docs/errors.md
import { existsSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { moduleOf, pagePaths, readPage, root, runnablePaths, type Page } from '../docs/pages.js'
import { errorsIn, programOf } from './program.js'

describe('compiles', { timeout: 300_000 }, () => {
  const examples = readdirSync(join(root, 'docs/examples'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `docs/examples/${name}`)
  // A reader saves a page as an `.mts` file, in which `<A>(a: A) => a` is a syntax error.
  const program = programOf(
    examples.map((path) => join(root, path)),
    new Map(runnablePaths().map((path) => [join(root, `${path}.mts`), moduleOf(readPage(path))])),
  )
  for (const path of [...runnablePaths(), ...examples]) {
    test(path, () => expect(errorsIn(program, join(root, path.replace(/\.md$/, '.md.mts'))).join('\n')).toBe(''))
  }
})

/** A page's lines, with those of its blocks left blank. */
const proseOf = ({ lines, blocks }: Page): Array<string> =>
  lines.map((line, index) => (blocks.some(({ open, close }) => index + 1 >= open && index < close) ? '' : line))

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page: Page): Array<string> =>
  proseOf(page)
    .flatMap((line) => /^#+ (.*)/.exec(line)?.[1] ?? [])
    .map((title) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    )
    .map((anchor, index, all) => {
      const earlier = all.slice(0, index).filter((other) => other === anchor).length
      return earlier === 0 ? anchor : `${anchor}-${earlier}`
    })

const resolves = (from: string, link: string): boolean => {
  const [name = '', anchor] = decodeURI(link).split('#')
  const path = name === '' ? from : join(dirname(from), name)
  if (!existsSync(join(root, path))) return false
  return anchor === undefined || !path.endsWith('.md') || anchorsOf(readPage(path)).includes(anchor)
}

const LINK = /\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: (\S+)|\b(?:src|href)="([^"]+)"/g

describe('links only to what exists', () => {
  for (const path of pagePaths()) {
    test(path, () => {
      const broken = proseOf(readPage(path)).flatMap((line, index) =>
        [...line.replace(/`[^`]*`/g, '').matchAll(LINK)]
          .map(([, inline, defined, tag]) => inline ?? defined ?? tag ?? '')
          .filter((link) => !/^[a-z]+:/.test(link) && !resolves(path, link))
          .map((link) => `${path}:${index + 1}: ${link}`),
      )
      expect(broken).toEqual([])
    })
  }
})
