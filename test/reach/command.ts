// The command, as `npx` finds it in a project that has installed the package and none of its optional peers.
import { deepStrictEqual, strictEqual, throws } from 'node:assert'
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../docs/pages.js'
import { check, install, run } from './shell.js'

export const checkCommand = async (folder: string, tarball: string): Promise<void> => {
  const routelens = (line: string): string => run(folder, 'npx', '--no-install', 'routelens', ...line.split(' '))
  const rowsOf = (text: string): Array<unknown> =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))

  await check("npx routelens run maps vega-datasets' airports.csv", () => {
    install(folder, tarball)
    copyFileSync(join(root, 'node_modules/vega-datasets/data/airports.csv'), join(folder, 'airports.csv'))
    for (const name of ['airports.yaml', 'airports-env.js']) {
      copyFileSync(join(root, 'test/reach/consumer', name), join(folder, name))
    }
    routelens('run airports.yaml airports.csv --env airports-env.js -o airports.jsonl')
    const rows = rowsOf(readFileSync(join(folder, 'airports.jsonl'), 'utf8'))
    strictEqual(rows.length, 3376)
    deepStrictEqual(rows[0], { code: '00m', name: 'Thigpen', position: { lat: 31.95376472, lon: -89.23450472 } })
  })

  await check('npx routelens init, check, explain and run, with no code', () => {
    routelens('init airports.csv -o starter.yaml')
    strictEqual(routelens('check starter.yaml'), 'starter.yaml: ok')
    strictEqual(routelens('explain starter.yaml --as mermaid').split(' ')[0], 'flowchart')
    strictEqual(rowsOf(routelens('run starter.yaml airports.csv')).length, 3376)
  })

  await check('--queue says which packages it needs', () =>
    throws(() => routelens('worker --queue redis://127.0.0.1:0'), /exit 2\n.*npm install bullmq ioredis/),
  )
}
