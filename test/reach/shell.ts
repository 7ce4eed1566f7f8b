// Commands, installs and the report.
import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

// What `npm run` adds would lead a child back into the checkout. The user's own npm settings stay.
const INHERITED = /^(npm_(package|lifecycle)_|npm_config_(local_prefix|loglevel)$|NODE_PATH$)/
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)))
const QUIET = { NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }

/** Gives what a command prints, or throws with it. */
export const run = (cwd: string, command: string, ...args: Array<string>): string => {
  const options = { cwd, env: { ...env, ...QUIET }, encoding: 'utf8', timeout: 900_000, maxBuffer: 2 ** 26 } as const
  const { status, signal, error, stdout, stderr } = spawnSync(command, args, options)
  if (status === 0) return stdout.trim()
  throw new Error(
    `${[command, ...args].join(' ')}: ${error ?? signal ?? `exit ${status}`}\n${stdout ?? ''}${stderr ?? ''}`,
  )
}

/** Makes an empty project and installs these packages in it. */
export const install = (folder: string, ...packages: Array<string>): void => {
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'consumer', private: true, type: 'module' }))
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages)
}

const tally = { passed: 0, failed: 0 }

/** Runs one check and prints its line. A failure does not stop the others. */
export const check = async (name: string, body: () => unknown): Promise<void> => {
  try {
    await body()
    tally.passed++
    console.log(`ok    ${name}`)
  } catch (error) {
    tally.failed++
    process.exitCode = 1
    console.log(`FAIL  ${name}\n${(error instanceof Error ? error.message : String(error)).replace(/^/gm, '      ')}`)
  }
}

export const summary = (): string => `reach: ${tally.passed} passed, ${tally.failed} failed`
