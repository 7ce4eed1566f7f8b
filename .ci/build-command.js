// Builds the command a second time, as one script with its libraries inside: finding and loading their hundred or so
// files costs more than mapping 200,000 rows. src/cli/launch.ts chooses between the two.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

const COMMON = { bundle: true, platform: 'node', target: 'es2022', format: 'cjs' }

/** Many runs need none of these, so each is loaded when one of its exports is first used. */
const ON_DEMAND = [
  ...['node:crypto', 'node:module', 'node:timers/promises', 'csv-parse/sync', 'csv-stringify/sync'],
  ...['luxon', 're2js', '@eslint-community/regexpp', '@marcbachmann/cel-js'],
]
/** It alone of them is inside the script, since it has no CommonJS build to `require`. */
export const ES_ONLY = '@marcbachmann/cel-js'

const onDemand = {
  name: 'on-demand',
  setup: ({ onResolve, onLoad }) => {
    onResolve({ filter: new RegExp(`^(?:${ON_DEMAND.join('|')})$`) }, ({ path, namespace }) => {
      if (namespace !== 'on-demand') return { path, namespace: 'on-demand' }
      return path === ES_ONLY ? undefined : { path, external: true }
    })
    onLoad({ filter: /./, namespace: 'on-demand' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^\w+$/.test(name))
      const getters = names.map((name) => `get ${name}() { return (loaded ??= require('${path}')).${name} }`)
      return { contents: `let loaded; module.exports = { ${getters.join()} }`, resolveDir: '.' }
    })
  },
}

/**
 * Turns each `import()` of the command's own files into an ordinary import. esbuild would otherwise wrap all that they
 * reach in functions that assign to variables, and V8 could then take no function or number of ours for a constant.
 */
const allAtOnce = {
  name: 'all-at-once',
  setup: ({ onLoad }) =>
    onLoad({ filter: /[\\/]src[\\/]cli[\\/].*\.ts$/ }, ({ path }) => {
      const imports = []
      const code = readFileSync(path, 'utf8').replace(/\bimport\(('\.[^']+')\)/g, (_, file) => {
        const name = `imported${imports.length}`
        imports.push(`import * as ${name} from ${file}`)
        return `Promise.resolve(${name})`
      })
      return { contents: [code, ...imports].join('\n'), loader: 'ts' }
    }),
}

/** ASCII is read faster, and takes half the memory. esbuild escapes all else but in regular expressions. */
const inAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

const noticeOf = (folder) => {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8')}`
}

/** The script's value is a function, which takes `require` and the script's own path. */
const buildStandalone = async (folder) => {
  const { peerDependenciesMeta } = JSON.parse(readFileSync('package.json', 'utf8'))
  const outfile = join(folder, 'standalone.js')
  const { metafile } = await build({
    ...COMMON,
    entryPoints: ['src/cli/bin.ts'],
    outfile,
    conditions: ['module'],
    mainFields: ['module', 'main'],
    external: Object.keys(peerDependenciesMeta),
    plugins: [onDemand, allAtOnce],
    banner: { js: '(function (require, ownPath) {"use strict";' },
    footer: { js: '})' },
    define: { 'import.meta.url': 'ownPath' },
    minifyWhitespace: true,
    legalComments: 'none',
    lineLimit: 160,
    metafile: true,
  })
  writeFileSync(outfile, inAscii(readFileSync(outfile, 'utf8')))
  const packages = Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  )
  const notices = [...new Set(packages)].sort().map(noticeOf)
  writeFileSync(
    join(folder, 'NOTICE'),
    ['standalone.js holds copies of these packages.\n', ...notices].join('\n---\n\n'),
  )
}

/** As CommonJS, which Node starts sooner. */
const buildLauncher = async (folder) => {
  const outfile = join(folder, 'bin.cjs')
  await build({ ...COMMON, entryPoints: ['src/cli/launch.ts'], outfile, external: ['./linked.js'] })
  chmodSync(outfile, 0o755)
}

export const buildCommand = (folder) => Promise.all([buildStandalone(folder), buildLauncher(folder)])
