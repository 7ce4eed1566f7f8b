// Reads the manual's pages: their fenced blocks, and the module that a page's `ts` blocks make together.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

export interface Block {
  readonly language: string
  /** The line numbers of the two fences, counted from 1. */
  readonly open: number
  readonly close: number
  readonly lines: ReadonlyArray<string>
}

export interface Page {
  /** From the top of the repository. */
  readonly path: string
  readonly lines: ReadonlyArray<string>
  readonly blocks: ReadonlyArray<Block>
}

export const REFERENCE = 'docs/api.md'

export const pagePaths = (): Array<string> =>
  [
    'README.md',
    ...['docs', 'docs/guides'].flatMap((folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`)),
  ].filter((path) => path.endsWith('.md') && existsSync(join(root, path)))

/** The reference is left out: its blocks are signatures and fragments, which make no module. */
export const runnablePaths = (): Array<string> => pagePaths().filter((path) => path !== REFERENCE)

export const parsePage = (path: string, text: string): Page => {
  const lines = text.split(/\r?\n/)
  const blocks: Array<Block> = []
  for (let at = 0; at < lines.length; at++) {
    const [, indent = '', fence, language = ''] = /^( *)(`{3,})\s*([^\s`]*)[^`]*$/.exec(lines[at] ?? '') ?? []
    if (fence === undefined) continue
    const end = lines.findIndex((line, index) => index > at && line.trim() === fence)
    if (end < 0) throw new Error(`${path}:${at + 1}: this block is never closed`)
    if (language === 'typescript') throw new Error(`${path}:${at + 1}: mark this block \`ts\`, so that it runs`)
    const inside = lines.slice(at + 1, end).map((line) => line.slice(indent.length))
    blocks.push({ language, open: at + 1, close: end + 1, lines: inside })
    at = end
  }
  return { path, lines, blocks }
}

export const readPage = (path: string): Page => parsePage(path, readFileSync(join(root, path), 'utf8'))

/** A page's `ts` blocks as one module, in which each line has the number that it has on the page. */
export const moduleOf = (page: Page, ending: (block: Block) => string = () => ''): string => {
  const lines = page.lines.map(() => '')
  for (const block of page.blocks.filter(({ language }) => language === 'ts')) {
    lines.splice(block.open, block.lines.length + 1, ...block.lines, `;${ending(block)}`)
  }
  return [...lines, 'export {}'].join('\n')
}
