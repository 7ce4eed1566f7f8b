// A CommonJS project with Jest and ts-jest, neither of them configured for routelens.
import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { root } from '../docs/pages.js'
import { install, run } from './shell.js'

const TOOLS = ['jest@30.5.2', 'ts-jest@29.4.15', '@types/jest@30', 'typescript@5.9.3']

export const runJest = (folder: string, packages: ReadonlyArray<string>): void => {
  const consumer = join(root, 'test/reach/consumer')
  const writeJson = (name: string, value: object): void => writeFileSync(join(folder, name), JSON.stringify(value))
  install(folder, ...packages, ...TOOLS)
  writeJson('package.json', { name: 'consumer', private: true, jest: { preset: 'ts-jest' } })
  writeJson('tsconfig.json', {
    compilerOptions: { strict: true, target: 'es2022', module: 'commonjs', esModuleInterop: true, skipLibCheck: true },
  })
  cpSync(join(root, 'test/reach/jest'), folder, { recursive: true })
  cpSync(join(consumer, 'user.yaml'), join(folder, 'user.yaml'))
  buildSync({ entryPoints: ['core.js', 'wings.js'].map((name) => join(consumer, name)), outdir: folder, format: 'cjs' })
  run(folder, join(folder, 'node_modules/.bin/jest'))
}
