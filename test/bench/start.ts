// Strips the types from the source and the benchmark, and runs that on plain Node: a loader's helpers would be timed too.
import { spawnSync } from 'node:child_process'
import { readdirSync, rmSync } from 'node:fs'
import { buildSync } from 'esbuild'

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith('.ts') ? `${folder}/${name}` : []))

rmSync('.bench/built', { recursive: true, force: true })
buildSync({
  entryPoints: [...filesIn('src'), ...filesIn('test/bench')],
  outdir: '.bench/built',
  logLevel: 'error',
  outbase: '.',
  format: 'esm',
  target: 'es2022',
})
process.exitCode = spawnSync(process.execPath, ['.bench/built/test/bench/report.js', ...process.argv.slice(2)], {
  stdio: 'inherit',
}).status
