// Builds dist/, which holds the package three times:
//   dist/*.js        ES modules for Node, Bun and Deno. The core is one file, since loading many is slow.
//   dist/modules/    an ES module for each source file, so that a bundler can leave out whole files.
//   dist/cjs/        CommonJS, for loaders that cannot `require` an ES module, such as Jest's.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, relative, resolve, sep } from 'node:path'
import process from 'node:process'
import { build } from 'esbuild'
import { buildCommand, ES_ONLY } from './build-command.js'

const require = createRequire(import.meta.url)
const COMMON = { bundle: true, platform: 'node', target: 'es2022', sourcemap: true, sourcesContent: false }

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith(ending) ? join(folder, name) : []))

const write = (file, text) => {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, text)
}

/** A `#` import by its real name: a consumer's tools cannot always resolve the alias. */
const unaliased = (text) => text.replace(/#(fp-ts|monocle-ts)\/(\w+)/g, '$1/lib/$2.js')

/** Leaves packages to be imported when the code runs, apart from those named. */
const packagesOutside = (...inside) => ({
  name: 'packages-outside',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === 'entry-point' || inside.includes(path) ? undefined : { path: unaliased(path), external: true },
    ),
})

/** esbuild makes a chunk for each set of entries that share code. If every entry reaches all of the core, that is one. */
const coreInOneChunk = {
  name: 'core-in-one-chunk',
  setup: ({ onLoad }) =>
    onLoad({ filter: /[\\/]src[\\/]([A-Z]\w*|cli[\\/].*)\.ts$/ }, ({ path }) => {
      const core = relative(dirname(path), resolve('src/index.ts')).split(sep).join('/')
      return { contents: `${readFileSync(path, 'utf8')}\nimport './${core}'`, loader: 'ts' }
    }),
}

const buildModules = () => {
  const tsc = require.resolve('typescript/bin/tsc')
  execFileSync(process.execPath, [tsc, '-p', '.ci/tsconfig.build.json'], { stdio: 'inherit' })
  for (const unused of ['dist/cli', 'dist/modules/cli']) rmSync(unused, { recursive: true })
  for (const file of filesIn('dist', '.d.ts')) write(file, unaliased(readFileSync(file, 'utf8')))
}

const publicModules = readdirSync('src').flatMap((name) => (name.endsWith('.ts') ? `src/${name}` : []))

/** Gives the built files that the public modules need, which leaves out the command's. */
const buildChunks = async () => {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: [...publicModules, { in: 'src/cli/bin.ts', out: 'cli/linked' }],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    format: 'esm',
    splitting: true,
    ignoreAnnotations: true,
    metafile: true,
    plugins: [packagesOutside(), coreInOneChunk],
  })
  const needed = new Set(publicModules.map((file) => file.replace(/^src(.*)ts$/, 'dist$1js')))
  for (const file of needed) for (const one of metafile.outputs[file].imports) if (!one.external) needed.add(one.path)
  return [...needed]
}

/** esbuild cannot split CommonJS, so each chunk is converted by itself, and still requires the others. */
const buildCommonJs = async (chunks) => {
  const chunksApart = {
    name: 'chunks-apart',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\./ }, ({ path, importer }) =>
        chunks.some((chunk) => resolve(chunk) === importer) ? { path, external: true } : undefined,
      ),
  }
  const plugins = [chunksApart, packagesOutside(ES_ONLY)]
  await build({ ...COMMON, entryPoints: chunks, outbase: 'dist', outdir: 'dist/cjs', format: 'cjs', plugins })
  write('dist/cjs/package.json', '{ "type": "commonjs" }\n')
  const licence = readFileSync(join(dirname(require.resolve(ES_ONLY)), '../LICENSE'), 'utf8')
  write('dist/cjs/NOTICE', `This folder holds a copy of ${ES_ONLY}, which has no CommonJS build.\n\n${licence}`)
}

/** TypeScript takes a declaration's kind of module from its folder, so CommonJS needs its own. */
const copyDeclarations = () => {
  for (const file of filesIn('dist', '.d.ts')) {
    const copy = join('dist/cjs', relative('dist', file))
    const map = JSON.parse(readFileSync(`${file}.map`, 'utf8'))
    write(copy, readFileSync(file))
    write(`${copy}.map`, JSON.stringify({ ...map, sources: map.sources.map((source) => `../${source}`) }))
  }
}

/** Editors read the schema of mapping files from a file. */
const writeSchema = async () => {
  const { schemaOf } = await import('../dist/modules/spec/schema.js')
  write('dist/spec.schema.json', `${JSON.stringify(schemaOf(), null, 2)}\n`)
}

rmSync('dist', { recursive: true, force: true })
buildModules()
await buildCommonJs(await buildChunks())
copyDeclarations()
await writeSchema()
await buildCommand('dist/cli')
