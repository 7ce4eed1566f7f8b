// Builds dist/. Declarations must not name the `#` imports: a consumer's compiler cannot always resolve them.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import process from 'node:process'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, [tsc, '-p', '.ci/tsconfig.build.json'], { stdio: 'inherit' })

for (const name of readdirSync('dist', { recursive: true })) {
  if (!name.endsWith('.d.ts')) continue
  const file = join('dist', name)
  writeFileSync(file, readFileSync(file, 'utf8').replace(/(['"])#(fp-ts|monocle-ts)\/(\w+)\1/g, '$1$2/lib/$3.js$1'))
}

// Editors read the schema of mapping files from a file.
const { schemaOf } = await import('../dist/spec/schema.js')
writeFileSync(join('dist', 'spec.schema.json'), `${JSON.stringify(schemaOf(), null, 2)}\n`)
