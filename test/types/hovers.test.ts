// What an editor shows at a call: on hover, and in the list of signatures while the arguments are typed.
import { join } from 'node:path'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { errorsIn, PATIENT, serviceOf } from './compiler.js'

const path = join(import.meta.dirname, 'cases/hovering.ts')

/** Calls, and some words of the comment that belongs to the overload of each. */
const calls: ReadonlyArray<readonly [string, string]> = [
  [`M.between(Issue, Note)`, 'between two io-ts codecs'],
  [`M.route('id', 'key')`, 'and writes the value'],
  [`M.route('title', C.trim, 'title')`, 'through a check point'],
  [`M.route('body', C.orElse(''), C.trim, 'text')`, 'through two check points'],
  [`M.auto()`, 'of the same name'],
  [`M.build(draft)`, 'Finishes a draft'],
  [`C.chain(C.trim, C.lower, C.nonEmpty)`, 'Joins three check points'],
  [`C.min(1)`, 'a number or bigint'],
  [`C.min(new Date())`, 'a Date'],
  [`C.lookup({ o: 'open' })`, 'refuses any other key'],
  [`C.refine(t.string.is, 'must be text')`, 'type guard'],
  [`C.toNumber({ decimal: ',' })`, 'these separators'],
  [`A.load('id', names, C.trim, 'name')`, 'through a check point'],
  [`draw([])`, 'one line for each error'],
]

const text = `import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'

interface Issue { id: number; title: string; body: string | null; state: string }
interface Note { key: number; title: string; text: string; state: string }
declare const Issue: t.Type<Issue>
declare const Note: t.Type<Note>
declare const names: A.Source<number, string>

const draft = pipe(
  M.between(Issue, Note),
  M.route('id', 'key'),
  M.route('title', C.trim, 'title'),
  M.route('body', C.orElse(''), C.trim, 'text'),
  M.auto(),
)
M.build(draft)
C.chain(C.trim, C.lower, C.nonEmpty)
C.min(1)
C.min(new Date())
C.lookup({ o: 'open' })
C.refine(t.string.is, 'must be text')
C.toNumber({ decimal: ',' })
pipe(M.from(Issue), A.load('id', names, C.trim, 'name'))
draw([])
`

const service = serviceOf(new Map([[path, text]]))
const bracketOf = (call: string): number => text.indexOf(call) + call.indexOf('(')
const hoverAt = (call: string) => service.getQuickInfoAtPosition(path, bracketOf(call) - 1)

it('has calls that compile', PATIENT, () => expect(errorsIn(service, path)).toEqual([]))

describe.each(calls)('at %s', PATIENT, (call, words) => {
  it('a hover has the comment and an example', () => {
    const hover = hoverAt(call)
    expect(ts.displayPartsToString(hover?.documentation).replaceAll('\n', ' ')).toContain(words)
    expect(hover?.tags?.map(({ name }) => name)).toContain('example')
  })

  it('every signature in the list has a comment', () => {
    const items = service.getSignatureHelpItems(path, bracketOf(call) + 1, undefined)?.items ?? []
    expect(items).not.toEqual([])
    expect(items.filter(({ documentation }) => documentation.length === 0)).toEqual([])
  })
})

it('shows the type of a route with one check point in under 300 characters', PATIENT, () => {
  const shown = ts.displayPartsToString(hoverAt(`M.route('title', C.trim, 'title')`)?.displayParts)
  expect(shown).toMatch(/\(from: "title", checkPoint: .*, to: "title"\)/)
  expect(shown.length).toBeLessThan(300)
})
