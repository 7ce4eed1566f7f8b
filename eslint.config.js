import { existsSync, readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, relative, resolve } from 'node:path'
import js from '@eslint/js'
import ts from 'typescript-eslint'

const source = resolve(import.meta.dirname, 'src')
const floors = [
  'types',
  'model',
  'plan',
  'engine',
  'mapping',
  'checks',
  'rows',
  'registry',
  'lineage',
  'update',
  'two-way',
  'reshape',
]
const wings = ['async', 'dates', 'json', 'json-schema', 'laws', 'spec', 'xml']
const wingModules = ['Async', 'Dates', 'Json', 'JsonSchema', 'Laws', 'Spec', 'SpecFile', 'Xml']
const peers = /^(io-ts|#fp-ts\/\w+|#monocle-ts\/\w+)$/

/** Floors, then the core's public modules, then the wings, then the wings' public modules, then the command. */
const heightOf = (file) => {
  const [room] = relative(source, file).split(/[\\/.]/)
  if (floors.includes(room)) return floors.indexOf(room)
  const above = [wings, wingModules, ['cli']].findIndex((rooms) => rooms.includes(room))
  return floors.length + 1 + above
}
const fileOf = (from, name) => resolve(dirname(from), name.replace(/\.js$/, '.ts'))

/** Whether `file` imports `goal`, directly or not. */
const reaches = (file, goal, seen = new Set()) => {
  if (file === goal) return true
  if (seen.has(file) || !existsSync(file)) return false
  seen.add(file)
  const names = [...readFileSync(file, 'utf8').matchAll(/^(?:import|export|\})[^\n'=]* from '(\.[^']+)'/gm)]
  return names.some(([, name]) => reaches(fileOf(file, name), goal, seen))
}

const objection = (file, name) => {
  if (name.startsWith('.')) {
    if (heightOf(fileOf(file, name)) > heightOf(file)) return 'Imports run down only.'
    return reaches(fileOf(file, name), file) ? 'This import closes a circle.' : undefined
  }
  if (heightOf(file) <= floors.length && !peers.test(name)) return 'The core imports only its three peers.'
  if (/^(fp|monocle)-ts/.test(name)) return 'Import fp-ts and monocle-ts by their # names.'
  const mayUseNode = /^(cli[\\/]|spec[\\/]disk\.ts$)/.test(relative(source, file))
  if (isBuiltin(name) && !mayUseNode) return 'Only the command and spec/disk.ts import Node modules.'
  return undefined
}

const importDirection = {
  create: (context) => ({
    'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration, ImportExpression': (node) => {
      const message = objection(context.filename, node.source.value ?? '')
      if (message !== undefined) context.report({ node, message })
    },
  }),
}

export default ts.config(
  { ignores: ['dist', '.bench', '.coverage', '.pages', '**/node_modules'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] } },
  {
    files: ['src/**/*.ts'],
    plugins: { house: { rules: { 'import-direction': importDirection } } },
    rules: {
      'house/import-direction': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
)
