#!/usr/bin/env node
// The file that `routelens` starts. It is built as CommonJS, and chooses between the two builds of the command.
import { join } from 'node:path'
import { scriptAt } from './code-cache.js'

// A module of `--env` imports the installed routelens, whose check points only that same copy knows. And a script that
// comes from the cache cannot `import` the packages of `--queue`.
const isLinked = process.argv.some((word) => /^--(?:env|queue)/.test(word))

/** What .ci/build-command.js wraps the command in. */
type Standalone = (require: NodeJS.Require, ownPath: string) => void

const runStandalone = (): void => {
  const [, , command, ...words] = process.argv
  const file = join(__dirname, 'standalone.js')
  const { value, save } = scriptAt(file, !process.env['NODE_DISABLE_COMPILE_CACHE'])
  // The cache holds only the functions that have run, so it is made of a run that maps rows and is not stopped.
  const mapsRows = command === 'run' && !words.includes('--help') && !words.includes('-h')
  if (mapsRows) process.once('exit', (code) => code <= 1 && save())
  const start = value as Standalone
  // This file is in the same folder, so it finds the same packages.
  start(require, file)
}

// Only the build has this file, so the compiler must not look for it.
if (isLinked) void import('./linked.js' as string)
else runStandalone()
