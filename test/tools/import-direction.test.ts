// Runs the project's own lint configuration on a small source tree that breaks each rule of the house once.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { ESLint } from 'eslint'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root } from '../docs/pages.js'

const DOWN = 'Imports run down only.'
const CIRCLE = 'This import closes a circle.'
const PEERS = 'The core imports only its three peers.'
const NODE = 'Only the command and spec/disk.ts import Node modules.'

const cases: Array<[what: string, file: string, text: string, message?: string]> = [
  ['allows an import from below', 'engine/down.ts', "import { a } from '../model/a.js'"],
  ['allows the peers', 'model/peers.ts', "import * as t from 'io-ts'\nimport type { Either } from '#fp-ts/Either'"],
  ['allows a wing to use the core and a library', 'spec/core.ts', "import '../Mapping.js'\nimport 'yaml'"],
  ['allows the reader of files a Node module', 'spec/disk.ts', "import { readFile } from 'node:fs/promises'"],
  ['refuses an upward import', 'model/up.ts', "import { a } from '../engine/a.js'", DOWN],
  ['refuses an upward import of a type', 'types/up.ts', "import type { A } from '../model/a.js'", DOWN],
  ['refuses an upward re-export', 'plan/up.ts', "export * from '../Mapping.js'", DOWN],
  ['refuses a circle, at its first file', 'plan/one.ts', "import { b } from './two.js'", CIRCLE],
  ['refuses a circle, through a long import', 'plan/two.ts', "import {\n  c,\n} from './three.js'", CIRCLE],
  ['refuses a circle, through a re-export', 'plan/three.ts', "export { a } from './one.js'", CIRCLE],
  ['refuses a wing in the core', 'Mapping.ts', "import { a } from './xml/a.js'", DOWN],
  ["refuses a wing's public module in the core", 'index.ts', "export * as Spec from './Spec.js'", DOWN],
  ['refuses a wing that the core loads late', 'Rows.ts', "await import('./async/a.js')", DOWN],
  ["refuses a wing's library in the core", 'model/zone.ts', "import { DateTime } from 'luxon'", PEERS],
  ['refuses a Node module in the core', 'engine/node.ts', "import { inspect } from 'node:util'", PEERS],
  ['refuses a Node module by its bare name', 'Point.ts', "import { inspect } from 'util'", PEERS],
  ['refuses a Node module in a wing', 'xml/node.ts', "import 'node:fs'", NODE],
  ['refuses a Node module in a wing by its bare name', 'xml/bare.ts', "import 'fs'", NODE],
  ['allows the command Node modules and the wings', 'cli/input/all.ts', "import 'node:fs'\nimport '../../Spec.js'"],
  ['refuses the command in a wing', 'Spec.ts', "import './cli/main.js'", DOWN],
]

const house = mkdtempSync(join(tmpdir(), 'routelens-lint-'))
const eslint = new ESLint({ cwd: house, overrideConfigFile: join(house, 'eslint.config.mjs') })

beforeAll(() => {
  copyFileSync(join(root, 'eslint.config.js'), join(house, 'eslint.config.mjs'))
  symlinkSync(join(root, 'node_modules'), join(house, 'node_modules'), 'junction')
  for (const [, file, text] of cases) {
    mkdirSync(dirname(join(house, 'src', file)), { recursive: true })
    writeFileSync(join(house, 'src', file), text)
  }
})
afterAll(() => rmSync(house, { recursive: true }))

test.for(cases)('lint %s', async ([, file, , message]) => {
  const [result] = await eslint.lintFiles(join('src', file))
  const found = result?.messages.filter(({ ruleId, fatal }) => fatal || ruleId === 'house/import-direction')
  expect(found?.map((one) => [one.severity, one.message])).toEqual(message === undefined ? [] : [[2, message]])
})
