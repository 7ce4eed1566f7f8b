// Runs the benchmark on plain Node, against the package as it is built: a loader's helpers would be timed too.
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { buildSync } from 'esbuild'

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith(ending) ? `${folder}/${name}` : []))

const run = (...args) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status

if (run('.ci/build.js') !== 0) process.exit(1)
rmSync('.bench/built', { recursive: true, force: true })
buildSync({
  entryPoints: filesIn('test/bench', '.ts'),
  outdir: '.bench/built',
  logLevel: 'error',
  outbase: '.',
  format: 'esm',
  target: 'es2022',
})
for (const file of filesIn('.bench/built', '.js'))
  writeFileSync(file, readFileSync(file, 'utf8').replace(/\.\.\/src\/(\w+\.js)/g, '../../../dist/$1'))
process.exitCode = run('.bench/built/test/bench/report.js', ...process.argv.slice(2))
