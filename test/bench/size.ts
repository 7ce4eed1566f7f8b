// What routelens adds to a bundle that already has io-ts, `pipe` and monocle-ts's Lens, and which folders that comes from.
import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'

const present = `import * as ioTs from 'io-ts'; import { pipe as piping } from 'fp-ts/lib/function.js';
  import * as lenses from 'monocle-ts/lib/Lens.js'; console.log(ioTs, piping, lenses);`

const bundle = (code) => {
  const stdin = { contents: present + code, loader: 'ts', resolveDir: process.cwd() }
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false, metafile: true })
}
const sizeOf = (code) => gzipSync(bundle(code).outputFiles[0].contents, { level: 9 }).length
const added = (code) => sizeOf(code) - sizeOf('')

const [, example] = /```ts\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'))
const folders = {}
for (const [file, { bytesInOutput }] of Object.entries(Object.values(bundle(example).metafile.outputs)[0].inputs)) {
  const folder = dirname(file).split('/').slice(0, 2).join('/')
  if (file.startsWith('src/') && bytesInOutput > 0) folders[folder] = (folders[folder] ?? 0) + bytesInOutput
}

console.log(
  JSON.stringify({
    added: {
      "the README's example": added(example),
      'C.map and C.orElse alone': added(
        `import * as C from 'routelens/CheckPoint'; console.log(C.map(String), C.orElse(''))`,
      ),
      'all of the core': added(`export * from 'routelens'`),
    },
    folders,
  }),
)
