// What package.json promises.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../docs/pages.js'

type Table<A = string> = Readonly<Record<string, A>>

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
  readonly name: string
  readonly version: string
  readonly exports: Table
  readonly dependencies: Table
  readonly peerDependencies: Table
  readonly peerDependenciesMeta: Table<unknown>
}

/** Each module by the name that users import, with its source file. */
export const publicModules = Object.entries(manifest.exports)
  .filter(([, built]) => built.endsWith('.js'))
  .map(([subpath, built]) => ({
    name: manifest.name + subpath.slice(1),
    file: join(root, built.replace(/^\.\/dist\/(.*)\.js$/, 'src/$1.ts')),
  }))
