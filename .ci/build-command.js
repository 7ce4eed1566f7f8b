// Builds the command a second time, as one file with its libraries inside. Finding and loading their hundred or so files
// costs as much as mapping 100,000 rows. A module of `--env` imports the installed routelens, whose check points only
// that same copy knows, so with `--env` the command that is linked to it runs.
import { chmodSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

const BIN = `#!/usr/bin/env node
await import(process.argv.some((word) => word.startsWith('--env')) ? './linked.js' : './standalone.js')
`

// The libraries that are CommonJS `require` Node's modules.
const REQUIRE = `import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);`

const noticeOf = (folder) => {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8')}`
}

/** Takes the linked command from dist/cli/bin.js. */
export const buildCommand = async () => {
  const { peerDependenciesMeta } = JSON.parse(readFileSync('package.json', 'utf8'))
  const { metafile } = await build({
    entryPoints: ['src/cli/bin.ts'],
    outfile: 'dist/cli/standalone.js',
    bundle: true,
    platform: 'node',
    target: 'es2022',
    format: 'esm',
    conditions: ['module'],
    mainFields: ['module', 'main'],
    external: Object.keys(peerDependenciesMeta),
    banner: { js: REQUIRE },
    minifyWhitespace: true,
    lineLimit: 160,
    metafile: true,
  })
  const folders = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [])
  const notices = [...new Set(folders)].sort().map(noticeOf)
  writeFileSync('dist/cli/NOTICE', ['standalone.js holds copies of these packages.\n', ...notices].join('\n---\n\n'))
  renameSync('dist/cli/bin.js', 'dist/cli/linked.js')
  writeFileSync('dist/cli/bin.js', BIN)
  chmodSync('dist/cli/bin.js', 0o755)
}
