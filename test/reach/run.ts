// `npm run reach`: installs the package outside the checkout, as a user would, and tries it wherever it claims to work.
// `npm run reach -- types jest` runs only those parts. It needs the npm registry, git, and `chromium` on PATH (or its path in CHROMIUM).
import { deepStrictEqual, ok, strictEqual } from 'node:assert'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { root } from '../docs/pages.js'
import { manifest, publicModules } from '../tools/manifest.js'
import { visit } from './browser.js'
import { checkCommand } from './command.js'
import { runJest } from './jest.js'
import { check, install, run, summary } from './shell.js'

// Each has a folder of its own, since their commands have the same names. 20.19.0 is the oldest that `engines` allows.
const RUNTIMES = [
  { name: 'node', version: '20.19.0', args: [] },
  { name: 'node', version: '22.23.3', args: [] },
  { name: 'node', version: '24.21.0', args: [] },
  { name: 'bun', version: '1.5.0', args: ['--no-install'] },
  { name: 'deno', version: '2.9.6', args: ['run', '--cached-only', '--allow-read', '--allow-env'] },
]

// A `.cts` file is CommonJS whatever its package says.
const SETUPS = {
  // As NestJS has it. The declarations of fast-check do not resolve under node10.
  node10: { module: 'commonjs', moduleResolution: 'node10', skipLibCheck: true, ending: 'ts' },
  'node16, CommonJS': { module: 'node16', moduleResolution: 'node16', ending: 'cts' },
  node16: { module: 'node16', moduleResolution: 'node16', ending: 'ts' },
  nodenext: { module: 'nodenext', moduleResolution: 'nodenext', ending: 'ts' },
  bundler: { module: 'esnext', moduleResolution: 'bundler', ending: 'ts' },
}
// 5.4 is the oldest that the README allows.
const COMPILERS: Record<string, ReadonlyArray<keyof typeof SETUPS>> = {
  '5.4.5': ['node10', 'node16, CommonJS', 'node16', 'bundler'],
  '5.9.3': ['node10', 'node16, CommonJS', 'nodenext', 'bundler'],
  '6.0.3': ['nodenext', 'bundler'],
  '7.1.2': ['node16, CommonJS', 'nodenext', 'bundler'],
}

const work = mkdtempSync(join(tmpdir(), 'routelens-reach-'))
const [packed, bare, cloned] = [join(work, 'packed'), join(work, 'bare'), join(work, 'cloned')]
const tarball = join(work, `${manifest.name}-${manifest.version}.tgz`)

const optionalPeers = Object.keys(manifest.peerDependenciesMeta)
const allPeers = Object.keys(manifest.peerDependencies)
const asLocked = (name: string): string =>
  `${name}@${JSON.parse(readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8')).version}`

const installConsumer = (folder: string, from: string, peers: ReadonlyArray<string>): void => {
  install(folder, from, ...peers.map(asLocked))
  cpSync(join(root, 'test/reach/consumer'), folder, { recursive: true })
}

/** Installs a pinned tool, and gives the path of its command. */
const installTool = async (name: string, version: string, command: string): Promise<string> => {
  const folder = join(work, `${name}-${version}`)
  const path = join(folder, 'node_modules/.bin', command)
  await check(`${name} ${version} installs`, () => {
    install(folder, `${name}@${version}`)
    const reported = run(folder, path, '--version')
    ok(reported.includes(version), `it says that it is ${reported}`)
  })
  return path
}

/** A consumer prints each subpath once it has used it, so none can be left out. */
const usesEverySubpath = (folder: string, command: string, ...args: Array<string>): void =>
  deepStrictEqual(
    run(folder, command, ...args)
      .split('\n')
      .sort(),
    publicModules.map(({ name }) => name).sort(),
  )

const ENTRIES = Object.entries({ import: 'by-import.js', require: 'by-require.cjs' })

const checkPackage = async (): Promise<void> => {
  const tool = (name: string): string => join(root, 'node_modules/.bin', name)
  await check('npm pack', () => run(root, 'npm', 'pack', '--pack-destination', work))
  await check('publint', () => run(work, tool('publint'), 'run', tarball, '--strict'))
  await check('attw', () =>
    run(work, tool('attw'), tarball, '--no-definitely-typed', '--exclude-entrypoints', 'spec.schema.json'),
  )
  await check('installs from the tarball', () => installConsumer(packed, tarball, allPeers))
}

const checkRuntimes = async (): Promise<void> => {
  for (const { name, version, args } of RUNTIMES) {
    const command = await installTool(name, version, name)
    for (const [way, file] of ENTRIES) {
      await check(`${name} ${version}: every subpath by ${way}`, () => usesEverySubpath(packed, command, ...args, file))
    }
  }
}

const checkGit = async (): Promise<void> => {
  await check('installs from a git URL, at the last commit', () =>
    installConsumer(cloned, `git+${pathToFileURL(root)}#${run(root, 'git', 'rev-parse', 'HEAD')}`, allPeers),
  )
  for (const [way, file] of ENTRIES) {
    await check(`from git: every subpath by ${way}`, () => usesEverySubpath(cloned, process.execPath, file))
  }
}

const checkLeanness = async (): Promise<void> => {
  await check(`works without ${optionalPeers.join(' and ')}`, () => {
    installConsumer(bare, tarball, [])
    for (const name of optionalPeers) ok(!existsSync(join(bare, 'node_modules', name)), `${name} was installed`)
    run(bare, process.execPath, 'without-peers.js')
  })
  const libraries = Object.keys(manifest.dependencies)
  await check(`the core loads none of ${libraries.join(', ')}`, () => {
    for (const name of libraries) rmSync(join(bare, 'node_modules', name), { recursive: true })
    run(bare, process.execPath, 'core-alone.js')
  })
}

const checkBrowser = async (): Promise<void> => {
  const policy = "default-src 'none'; script-src 'self'"
  await check('Chromium, unsafe-eval allowed: mappings compile', async () => {
    const { generated, ...rest } = await visit(packed, { policy: `${policy} 'unsafe-eval'`, entry: 'page.js' })
    ok(generated > 1, 'no mapping was compiled')
    deepStrictEqual(rest, { refused: 0, violations: 0 })
  })
  await check('Chromium, no unsafe-eval: the interpreter takes over after one refusal', async () =>
    deepStrictEqual(await visit(packed, { policy, entry: 'page.js' }), { generated: 0, refused: 1, violations: 1 }),
  )
  await check('Chromium, no unsafe-eval: `compile: false` raises no violation', async () =>
    deepStrictEqual(await visit(packed, { policy, entry: 'page-interpreted.js' }), {
      generated: 0,
      refused: 0,
      violations: 0,
    }),
  )
}

const compileConsumer = (tsc: string, { ending, ...setup }: (typeof SETUPS)[keyof typeof SETUPS]): void => {
  const compile = (file: string, options: object): string => {
    const common = { strict: true, target: 'es2022', types: [], skipLibCheck: false, ...setup }
    const config = { compilerOptions: { ...common, ...options }, files: [file] }
    writeFileSync(join(packed, 'tsconfig.json'), JSON.stringify(config))
    return run(packed, tsc, '-p', '.')
  }
  rmSync(join(packed, 'out'), { recursive: true, force: true })
  compile(`typed.${ending}`, { declaration: true, outDir: 'out' })
  const declarations = readFileSync(join(packed, `out/typed.d.${ending}`), 'utf8')
  strictEqual(/.*(\bany\b|node_modules|routelens\/dist).*/.exec(declarations)?.[0], undefined)
  compile(`out/typed.d.${ending}`, { noEmit: true })
}

const checkTypes = async (): Promise<void> => {
  cpSync(join(packed, 'typed.ts'), join(packed, 'typed.cts'))
  for (const [version, setups] of Object.entries(COMPILERS)) {
    const tsc = await installTool('typescript', version, 'tsc')
    for (const setup of setups) {
      await check(`TypeScript ${version}, ${setup}: a consumer and its declarations compile`, () =>
        compileConsumer(tsc, SETUPS[setup]),
      )
    }
  }
  await check('each declaration map leads to a source file in the package', () => {
    const dist = join(packed, 'node_modules/routelens/dist')
    const maps = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.d.ts.map'))
    ok(maps.length >= 2 * publicModules.length)
    for (const name of maps) {
      const [source] = JSON.parse(readFileSync(join(dist, name), 'utf8')).sources
      ok(existsSync(join(dist, name, '..', source)), `${name} leads nowhere`)
    }
  })
}

const checkJest = (): Promise<void> =>
  check('Jest with ts-jest, as they come', () => runJest(join(work, 'jest'), [tarball, ...allPeers.map(asLocked)]))

const PARTS = {
  runtimes: checkRuntimes,
  git: checkGit,
  leanness: checkLeanness,
  browser: checkBrowser,
  types: checkTypes,
  jest: checkJest,
  command: () => checkCommand(join(work, 'command'), tarball),
}
const named = process.argv.slice(2)

try {
  await checkPackage()
  for (const [name, part] of Object.entries(PARTS)) if (named.length === 0 || named.includes(name)) await part()
  console.log(`\n${summary()}`)
} finally {
  if (process.exitCode) console.log(`The installs are kept in ${work}`)
  else rmSync(work, { recursive: true })
}
