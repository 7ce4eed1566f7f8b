// The command as it is shipped: one script, which starts from a cache of its bytecode.
import { spawnSync } from 'node:child_process'
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import { buildCommand } from '../../.ci/build-command.js'
import { folderWith } from './support.js'

// Inside the checkout, where the libraries that it loads on demand are found.
mkdirSync('.bench', { recursive: true })
const built = mkdtempSync('.bench/command-')
const caches = () => readdirSync(built).flatMap((name) => (/\.(?:cache|tmp)$/.test(name) ? join(built, name) : []))

beforeAll(() => buildCommand(built))
beforeEach(() => caches().forEach((cache) => rmSync(cache, { recursive: true })))
afterAll(() => rmSync(built, { recursive: true }))

const files = {
  'm.yaml': `version: 1
columns: { name: text, day: { type: date, pattern: d.M.yyyy } }
routes:
  name: { from: name, via: titleCase }
  day: day
  isShort: { expression: 'source.name.matches("^(a+)+$")' }`,
  'in.csv': `name,day\n"zoë, o’neil",1.2.2024\n${'a'.repeat(99)},3.4.2024\nBo,never\n`,
}

const start = (args, { flags = [], env = {} } = {}) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, join(built, 'bin.cjs'), ...args], { env })
  return { code: status, out: String(stdout), err: String(stderr) }
}

const expectAsSource = async (how, to = 'jsonl') => {
  const { at, routelens } = folderWith(files)
  const { code, out } = await routelens(`run m.yaml in.csv --to ${to}`)
  expect([code, out]).toEqual([1, expect.stringContaining('Zoë')])
  expect(start(['run', at('m.yaml'), at('in.csv'), '--to', to], how)).toMatchObject({ code, out })
}

test('the first run saves a cache, from which later ones start, and each loads the libraries that it needs', async () => {
  await expectAsSource()
  const [cache] = caches()
  const { ino } = statSync(cache)
  for (const to of ['csv', 'xml']) await expectAsSource({}, to)
  expect(caches().map((file) => statSync(file).ino)).toEqual([ino])
})

test('a cache that is cut short is replaced, and one that cannot be written is done without', async () => {
  await expectAsSource()
  const [cache] = caches()
  truncateSync(cache, 1000)
  await expectAsSource()
  expect(statSync(cache).size).toBeGreaterThan(1000)
  rmSync(cache)
  mkdirSync(cache)
  await expectAsSource()
  expect(caches()).toEqual([cache])
})

test('a script that has changed is not run from its old cache', async () => {
  await expectAsSource()
  const script = join(built, 'standalone.js')
  writeFileSync(script, readFileSync(script, 'utf8').replace('there is no command', 'THERE IS NO COMMAND'))
  expect(start(['rnu']).err).toContain('THERE IS NO COMMAND')
})

test('no cache is saved by a call that maps nothing, or where it is turned off', async () => {
  expect([start(['run', '--help']).code, start(['run']).code]).toEqual([0, 2])
  await expectAsSource({ env: { NODE_DISABLE_COMPILE_CACHE: '1' } })
  expect(caches()).toEqual([])
})

test('it runs where generating code is forbidden', () =>
  expectAsSource({ flags: ['--disallow-code-generation-from-strings'] }))
