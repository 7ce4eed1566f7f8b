// A consumer sees only the subpaths that the package exports, so each type that it infers must have a name in one.
import { readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { expect, it } from 'vitest'
import { messageOf, PATIENT, root, serviceOf } from './compiler.js'

// The cases and the source are checked elsewhere.
const EMIT = { noCheck: true, noEmit: false, emitDeclarationOnly: true, rootDir: root }
const cases = join(import.meta.dirname, 'cases')
const installed = join(cases, 'node_modules/routelens')

/** The package's declarations, as they lie once it is installed. */
const packageFiles = (): ReadonlyArray<readonly [string, string]> => {
  const source = join(root, 'src')
  const modules = readdirSync(source).flatMap((name) => (name.endsWith('.ts') ? join(source, name) : []))
  const files: Array<readonly [string, string]> = []
  serviceOf(new Map(modules.map((path) => [path, readFileSync(path, 'utf8')])), EMIT)
    .getProgram()
    ?.emit(undefined, (path, text) => {
      files.push([
        join(installed, 'dist', relative(source, path)),
        text.replace(/(['"])#([\w-]+)\/(\w+)\1/g, '$1$2/lib/$3.js$1'),
      ])
    })
  return files
}

it('lets a consumer export every mapping, draft, step and check point in the cases', PATIENT, () => {
  const consumers = readdirSync(cases).map((name): readonly [string, string] => [
    join(cases, name),
    readFileSync(join(cases, name), 'utf8')
      .replace(/^const /gm, 'export const ')
      .replace(/(?<!@ts-expect-error.*\n)^pipe\(/gm, (_, offset: number) => `export const unnamed${offset} = pipe(`),
  ])
  const service = serviceOf(
    new Map([
      ...consumers,
      ...packageFiles(),
      [join(installed, 'package.json'), readFileSync(join(root, 'package.json'), 'utf8')],
      [join(cases, 'package.json'), '{ "type": "module" }'],
    ]),
    { ...EMIT, paths: {} },
  )
  const faults = consumers.flatMap(([path]) => {
    const { diagnostics, outputFiles } = service.getEmitOutput(path, true)
    const text = outputFiles[0]?.text ?? 'nothing was emitted, so any export may be wrong'
    const leaks = text.match(/.*(\bany\b(?!\??:)|\/dist\/|\/src\/).*/g) ?? []
    return [...diagnostics.map(messageOf), ...leaks].map((fault) => `${relative(cases, path)}: ${fault}`)
  })
  expect([...new Set(faults)]).toEqual([])
})
