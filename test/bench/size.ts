// What routelens adds to a bundle that already has io-ts and `pipe`.
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'

const sizeOf = (contents) => {
  const stdin = { contents, loader: 'ts', resolveDir: process.cwd() }
  return gzipSync(
    buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].contents,
    { level: 9 },
  ).length
}

const present = `import * as ioTs from 'io-ts'; import { pipe as piping } from 'fp-ts/lib/function.js'; console.log(ioTs, piping);`
const [, example] = /```ts\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'))
const added = (code) => sizeOf(present + code) - sizeOf(present)

console.log(
  JSON.stringify({ "the README's example": added(example), 'all of the core': added(`export * from 'routelens'`) }),
)
