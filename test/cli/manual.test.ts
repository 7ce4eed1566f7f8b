// The manual's page on the command has no TypeScript, so its example is run here.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { FLAGS } from '../../src/cli/flags.js'
import { folderWith } from './support.js'

const page = readFileSync(new URL('../../docs/command.md', import.meta.url), 'utf8')
const blocks = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, text]) => text)

test('the example gives what the page shows', async () => {
  const { routelens, read } = folderWith({ 'orders.csv': blocks('csv')[0], 'orders.yaml': blocks('yaml')[0] })
  expect((await routelens(/routelens (run .*)/.exec(blocks('sh')[0])[1])).code).toBe(1)
  expect([read('orders.jsonl'), read('rejects.jsonl')].map(JSON.parse)).toEqual(blocks('jsonl').map(JSON.parse))
})

test('the page names no flag that the command lacks', () => {
  const named = page.match(/(?<=[ `]--)[a-z-]{2,}/g).filter((name) => /\w/.test(name))
  expect(named.length).toBeGreaterThan(20)
  expect(named.filter((name) => !(name in FLAGS))).toEqual([])
})
