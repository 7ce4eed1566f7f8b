import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { examplePages, examplesIn } from '../docs/comments.js'
import { moduleOf, root, type Page } from '../docs/pages.js'
import { render, showing } from './api/render.js'
import { surfaceOf, type Entry, type Surface } from './api/surface.js'
import { aliasOf, publicModules } from './manifest.js'
import { errorsIn, programOf } from './program.js'

const exportsOf = ({ modules }: Surface): Array<Entry> =>
  modules.flatMap(({ name, entries }) => entries.map((entry) => ({ ...entry, name: `${aliasOf(name)}.${entry.name}` })))

const namesOf = (entries: ReadonlyArray<{ readonly name: string }>) => entries.map(({ name }) => name)

/** The overloads of the exports, each named by its export and its place. */
const overloadsOf = (surface: Surface) =>
  exportsOf(surface).flatMap(({ name, overloads }) =>
    overloads.map((overload, index) => ({ ...overload, name: `${name}#${index + 1}` })),
  )

const undocumented = (surface: Surface) =>
  namesOf([...exportsOf(surface), ...overloadsOf(surface)].filter(({ summary }) => summary === ''))

const withoutExample = (surface: Surface) =>
  namesOf(
    [...exportsOf(surface).filter(({ isValue }) => isValue), ...overloadsOf(surface)].filter(
      ({ examples }) => !examples.some((example) => example.includes('// =>')),
    ),
  )

const withBareLetters = (surface: Surface) =>
  namesOf(overloadsOf(surface).filter(({ parameters }) => parameters.some((name) => name.length === 1)))

const withAny = (surface: Surface) =>
  namesOf([...exportsOf(surface), ...surface.referred].filter(({ hasAny }) => hasAny))

/** The functions and constants whose signatures in the reference name a type that a reader cannot look up. */
const unreadable = async (surface: Surface) => {
  const show = showing(surface)
  const values = surface.modules.flatMap(({ entries }) => entries.filter(({ isValue }) => isValue))
  const shown = await Promise.all(values.map(async (entry) => ({ name: entry.name, ...(await show(entry)) })))
  return shown.flatMap(({ name, unknown }) => unknown.map((type) => `${name}: ${type}`))
}

const compileErrorsIn = (pages: ReadonlyArray<Page>): Array<string> => {
  const files = new Map(pages.map((page) => [join(root, `${page.path}.examples.ts`), moduleOf(page)]))
  const program = programOf([], files)
  return [...files.keys()].flatMap((file) => errorsIn(program, file))
}

describe('the public surface', { timeout: 300_000 }, () => {
  let surface: Surface
  beforeAll(() => void (surface = surfaceOf(publicModules)), 300_000)

  test('is what the snapshot and the reference say', async () => {
    for (const [path, text] of Object.entries(await render(surface))) {
      const saved = readFileSync(join(root, path), 'utf8')
      expect(saved, `${path} is stale; if the change is meant, run \`npm run api\``).toBe(text)
    }
  })

  test('has a doc comment on every export and overload', () => expect(undocumented(surface)).toEqual([]))

  test('has an example with a result for every value and overload', () => expect(withoutExample(surface)).toEqual([]))

  test('names no parameter by a letter', () => expect(withBareLetters(surface)).toEqual([]))

  test('has no `any`', () => expect(withAny(surface)).toEqual([]))

  test('has readable signatures; api/signature.ts says what helper types mean', async () =>
    expect(await unreadable(surface)).toEqual([]))
})

// test/docs/comments.test.ts runs them.
describe('the examples in doc comments', { timeout: 300_000 }, () => {
  test('compile', () => expect(compileErrorsIn(examplePages())).toEqual([]))

  test('are found out if they do not', () => {
    const text = `
      /**
       * @example M.nonesuch()
       * @example C.trim(7)
       * @example C.trim(undeclared)
       * @example C.trim(' a ')
       */`
    const lines = compileErrorsIn([examplesIn('src/Sample.ts', text)]).map((error) => /:(\d+):/.exec(error)?.[1])
    expect(lines).toEqual(['3', '4', '5'])
  })
})

describe('a module with faults', { timeout: 300_000 }, () => {
  const file = join(root, 'src/Sample.ts')
  const text = `
    interface Deep { readonly value: any }
    type Nested = ReadonlyArray<Deep>
    type Unused = any
    export const bare = 1
    /**
     * Inferred.
     * @example Sample.parse('1')
     */
    export const parse = (text: string) => JSON.parse(text)
    /**
     * Hidden.
     * @example Sample.count([]) // => 0
     */
    export declare const count: {
      /**
       * Told.
       * @example Sample.count([]) // => 0
       */
      (items: Nested): number
      (a: string): number
    }`
  let surface: Surface
  beforeAll(() => void (surface = surfaceOf([{ name: 'routelens/Sample', file }], new Map([[file, text]]))), 300_000)

  test('has its bare export and overload found', () =>
    expect(undocumented(surface)).toEqual(['Sample.bare', 'Sample.count#2']))

  test('has what lacks an example, or its result, found', () =>
    expect(withoutExample(surface)).toEqual(['Sample.bare', 'Sample.parse', 'Sample.count#2', 'Sample.parse#1']))

  test('has its letter found', () => expect(withBareLetters(surface)).toEqual(['Sample.count#2']))

  test('has its inferred and its hidden `any` found', () => expect(withAny(surface)).toEqual(['Sample.parse', 'Deep']))

  test('has its hidden type found', async () => expect(await unreadable(surface)).toEqual(['count: Deep']))
})
