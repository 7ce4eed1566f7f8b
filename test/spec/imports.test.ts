import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { expect, test } from 'vitest'

/** Every package that a module imports, at any remove, whether or not a bundler could drop it. */
const packagesOf = async (name) => {
  const { metafile } = await build({
    entryPoints: [fileURLToPath(new URL(`../../src/${name}.ts`, import.meta.url))],
    bundle: true,
    packages: 'external',
    external: ['#*', 'node:*'],
    format: 'esm',
    metafile: true,
    write: false,
  })
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports)
  const names = imports.filter(({ external, path }) => external && !path.startsWith('.')).map(({ path }) => path)
  return [...new Set(names)].filter((one) => !/^#?(fp-ts|io-ts|monocle-ts)/.test(one)).sort()
}

test('the core loads none of yaml, cel-js, luxon, libxml2-wasm and fast-check, nor anything else but its peers', async () => {
  expect(await packagesOf('index')).toEqual([])
})

test('Spec loads its libraries, and no Node module', async () => {
  expect(await packagesOf('Spec')).toEqual([
    '@eslint-community/regexpp',
    '@marcbachmann/cel-js',
    'luxon',
    're2js',
    'yaml',
  ])
})
