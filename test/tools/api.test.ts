import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { root } from '../docs/pages.js'
import { render } from './api/render.js'
import { surfaceOf, type Entry, type Surface } from './api/surface.js'
import { aliasOf, publicModules } from './manifest.js'
import { errorsIn, programOf } from './program.js'

const exportsOf = ({ modules }: Surface): Array<Entry> =>
  modules.flatMap(({ name, entries }) => entries.map((entry) => ({ ...entry, name: `${aliasOf(name)}.${entry.name}` })))

const namesOf = (entries: ReadonlyArray<Entry>) => entries.map(({ name }) => name)
const undocumented = (surface: Surface) => namesOf(exportsOf(surface).filter(({ summary }) => summary === ''))
const withAny = (surface: Surface) =>
  namesOf([...exportsOf(surface), ...surface.referred].filter(({ hasAny }) => hasAny))

// An example is a fragment with names that it does not declare, so it cannot run, and most type errors mean nothing.
// These do: no such export, the wrong number of arguments, no such option.
const MISUSES = [2551, 2694, 2724, 2554, 2555, 2575, 2353, 2561]
const NO_SUCH_PROPERTY = 2339

const misusesIn = (entries: ReadonlyArray<Entry>): Array<string> => {
  const imports = publicModules.map(({ name }) => `import * as ${aliasOf(name)} from '${name}';`).join('')
  const files = new Map(
    entries.flatMap(({ name, examples }) =>
      examples.map((example, index) => [join(root, `${name}.example-${index + 1}.ts`), imports + example] as const),
    ),
  )
  const program = programOf([], files)
  return [...files.keys()].flatMap((file) => [
    ...errorsIn(program, file, MISUSES),
    ...errorsIn(program, file, [NO_SUCH_PROPERTY]).filter((error) => error.includes("on type 'typeof import")),
  ])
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

  test('has a doc comment on every export', () => expect(undocumented(surface)).toEqual([]))

  test('has no `any`', () => expect(withAny(surface)).toEqual([]))

  test('has examples that parse, and use only exports, arguments and options that exist', () =>
    expect(misusesIn(exportsOf(surface))).toEqual([]))
})

describe('a module with faults', { timeout: 300_000 }, () => {
  const file = join(root, 'src/Sample.ts')
  const text = `
    type Deep = { readonly value: any }
    type Inner = ReadonlyArray<Deep>
    type Unused = any
    export const bare = 1
    /** Inferred. */
    export const parse = (text: string) => JSON.parse(text)
    /**
     * Hidden.
     * @example M.nonesuch()
     * @example M.between(a)
     * @example Xml.write({ root: 'a', nonesuch: 1 })
     * @example M.between(a, b
     * @example M.between(a, b)
     */
    export const count = (items: Inner): number => items.length`
  let surface: Surface
  beforeAll(() => void (surface = surfaceOf([{ name: 'routelens/Sample', file }], new Map([[file, text]]))), 300_000)

  test('has its bare export found', () => expect(undocumented(surface)).toEqual(['Sample.bare']))

  test('has its inferred and its hidden `any` found', () => expect(withAny(surface)).toEqual(['Sample.parse', 'Deep']))

  test('has each wrong example found', () => {
    const found = new Set(misusesIn(exportsOf(surface)).map((error) => /example-(\d)/.exec(error)?.[1]))
    expect([...found]).toEqual(['1', '2', '3', '4'])
  })
})
