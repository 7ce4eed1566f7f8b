// Tries the laws on many seeds, under both engines, with a process for each seed and engine.
import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { build } from 'esbuild'

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    law: { type: 'string', default: '' },
    engine: { type: 'string', multiple: true, default: ['interpreted', 'compiled'] },
    processes: { type: 'string', default: String(availableParallelism()) },
  },
})
const seeds = positionals.length > 0 ? positionals : Array.from({ length: 10 }, (_, index) => String(index + 1))

const ENGINES = {
  compiled: { flags: [], laws: options.law },
  // The Engines law would compare the interpreter with itself.
  interpreted: { flags: ['--disallow-code-generation-from-strings'], laws: `^(?!Engines).*(?:${options.law})` },
}
/** Each core has a process already, most of what a mapping allocates can die young, and no code stays hot for long. */
const FLAGS = ['--no-turbofan', '--single-threaded-gc', '--min-semi-space-size=64', '--max-semi-space-size=64']

const resolving = {
  name: 'resolving',
  setup: ({ onResolve }) => {
    onResolve({ filter: /^\.\/law\.js$/ }, () => ({ path: resolve('test/laws/sweep/law.ts') }))
    onResolve({ filter: /^[^./]/ }, ({ path }) =>
      path.startsWith('routelens')
        ? undefined
        : { path: path.replace(/^#(.+)\/(\w+)$/, '$1/lib/$2.js'), external: true },
    )
  },
}

// One bundle is much faster than the test runner's modules, and the source may change while it runs.
mkdirSync('.bench', { recursive: true })
const folder = mkdtempSync('.bench/sweep-')
const bundle = `${folder}/run.mjs`
await build({
  entryPoints: ['./test/laws/sweep/run.ts'],
  outfile: bundle,
  bundle: true,
  platform: 'node',
  format: 'esm',
  ignoreAnnotations: true,
  plugins: [resolving],
})

const run = ({ seed, engine }) =>
  new Promise((done) => {
    const { flags, laws } = ENGINES[engine]
    const env = { RUNS: '2000', ...process.env, SEED: seed }
    execFile(process.execPath, [...FLAGS, ...flags, bundle, laws], { env }, (error, stdout, stderr) => {
      if (error) process.exitCode = 1
      console.log(`${stdout}${stderr}== seed ${seed}, ${engine}: ${error ? 'FAILED' : 'holds'}`)
      done()
    })
  })

const jobs = options.engine.flatMap((engine) => seeds.map((seed) => ({ seed, engine })))
const work = async () => {
  while (jobs.length > 0) await run(jobs.shift())
}
await Promise.all(Array.from({ length: Number(options.processes) }, work))
rmSync(folder, { recursive: true })
