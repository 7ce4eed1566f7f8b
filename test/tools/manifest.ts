// What package.json promises.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../docs/pages.js'

type Table<A = string> = Readonly<Record<string, A>>

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
  readonly name: string
  readonly version: string
  readonly exports: Table<string | { readonly default: string }>
  readonly dependencies: Table
  readonly peerDependencies: Table
  readonly peerDependenciesMeta: Table<unknown>
}

/** Each module by the name that users import, with its source file. */
export const publicModules = Object.entries(manifest.exports).flatMap(([subpath, built]) =>
  typeof built === 'string'
    ? []
    : {
        name: manifest.name + subpath.slice(1),
        file: join(root, built.default.replace(/^\.\/dist\/(.*)\.js$/, 'src/$1.ts')),
      },
)

const ALIASES: Readonly<Record<string, string>> = { Mapping: 'M', CheckPoint: 'C', Point: 'P', Codec: 'K', Async: 'A' }

/** A module's name without the package's. */
export const titleOf = (name: string): string => name.split('/').at(-1) ?? name

/** The name under which the manual imports a module. */
export const aliasOf = (name: string): string => ALIASES[titleOf(name)] ?? titleOf(name)
