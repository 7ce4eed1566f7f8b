// Turns a page into a module that checks its own `// =>` comments and printed output, by calls to a `Watcher`.
import { dirname, resolve } from 'node:path'
import ts from 'typescript'
import { moduleOf, root, type Block, type Page } from './pages.js'

/** What an instrumented module reports to. It finds one in the global `pageWatcher`. */
export interface Watcher {
  readonly console: Console
  readonly reach: (line: number) => void
  readonly equal: (line: number, actual: unknown, expected: unknown) => void
  readonly endBlock: (line: number, output?: string) => void
}

interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

const ARROW = /^\/\/\s*=>/

const parse = (text: string): ts.SourceFile => ts.createSourceFile('page.ts', text, ts.ScriptTarget.Latest, true)

const descendants = (node: ts.Node): Array<ts.Node> => [node, ...node.getChildren().flatMap(descendants)]

const isExpression = (text: string): boolean =>
  ts.transpileModule(`export default (${text}\n)`, { reportDiagnostics: true }).diagnostics?.length === 0

/** The comments between a position and the next token. */
const commentsAt = (text: string, position: number): Array<ts.CommentRange> => [
  ...(ts.getTrailingCommentRanges(text, position) ?? []),
  ...(ts.getLeadingCommentRanges(text, position) ?? []),
]

/** The longest run of comments that is an expression: prose may follow it. */
const expressionIn = (comments: ReadonlyArray<string>): string | undefined => {
  if (comments.length === 0) return undefined
  const text = comments.map((comment, index) => comment.replace(index === 0 ? ARROW : /^\/\/ ?/, '')).join('\n')
  return isExpression(text) ? text : expressionIn(comments.slice(0, -1))
}

/** The edits that assert the value of a statement, if it has one and stops at `position`. */
const asserting = (node: ts.Node, position: number, line: number, expected: string): Array<Edit> => {
  const body = ts.isExpressionStatement(node) ? node.expression : ts.isVariableStatement(node) && node.declarationList
  // The comment may stand on either side of a semicolon.
  if (body === false || (body.end !== position && node.end !== position)) return []
  const insert = (start: number, text: string): Edit => ({ start, end: start, text })
  const [opening, closing] = [`pageWatcher.equal(${line}, (`, `), (${expected}\n))`]
  if (!ts.isVariableDeclarationList(body)) return [insert(body.getStart(), opening), insert(body.end, closing)]
  const name = body.declarations.at(-1)?.name
  return name !== undefined && ts.isIdentifier(name) ? [insert(body.end, `;${opening}${name.text}${closing};`)] : []
}

/** The `text` block that shows what a block prints: the next block, if no heading comes first. */
const outputOf = (page: Page, block: Block): Block | undefined => {
  const next = page.blocks[page.blocks.indexOf(block) + 1]
  if (next?.language !== 'text' || !block.lines.some((line) => line.includes('console.log'))) return undefined
  return page.lines.slice(block.close, next.open).some((line) => line.startsWith('#')) ? undefined : next
}

/** The module, and the lines of the `// =>` comments that it must reach. */
export const instrument = (page: Page): { readonly code: string; readonly claims: ReadonlyArray<number> } => {
  const text = moduleOf(page, (block) => {
    const output = outputOf(page, block)
    return `pageWatcher.endBlock(${output?.open ?? block.close}, ${JSON.stringify(output?.lines.join('\n'))});`
  })
  const file = parse(text)
  const nodes = descendants(file)
  const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line + 1
  const textOf = ({ pos, end }: ts.CommentRange): string => text.slice(pos, end)
  const edits: Array<Edit> = []

  for (const statement of file.statements) {
    const start = statement.getStart()
    edits.push({ start, end: start, text: `;pageWatcher.reach(${lineAt(start)});` })
    const from = ts.isImportDeclaration(statement) ? statement.moduleSpecifier : undefined
    if (from !== undefined && ts.isStringLiteral(from) && from.text.startsWith('.')) {
      const absolute = resolve(root, dirname(page.path), from.text)
      edits.push({ start: from.getStart(), end: from.end, text: JSON.stringify(absolute) })
    }
  }

  const claims: Array<number> = []
  for (const position of new Set([0, ...nodes.map(({ end }) => end)])) {
    const comments = commentsAt(text, position)
    for (const [index, comment] of comments.entries()) {
      if (!ARROW.test(textOf(comment))) continue
      const line = lineAt(comment.pos)
      const run = comments.slice(index).filter(({ pos }, offset) => lineAt(pos) === line + offset)
      const expected = expressionIn(run.map(textOf))
      if (expected === undefined) throw new Error(`${page.path}:${line}: what follows \`// =>\` is no expression`)
      const own = nodes.flatMap((node) => asserting(node, position, line, expected))
      if (own.length === 0) throw new Error(`${page.path}:${line}: \`// =>\` must follow an expression or \`const x\``)
      edits.push(...own)
      claims.push(line)
    }
  }

  // From the back, so that positions hold; of two edits at one place, the earlier ends up in front.
  const code = edits
    .toSorted((a, b) => a.start - b.start)
    .reduceRight((sofar, edit) => sofar.slice(0, edit.start) + edit.text + sofar.slice(edit.end), text)
  return { code: `const { pageWatcher } = globalThis, { console } = pageWatcher;${code}`, claims }
}
