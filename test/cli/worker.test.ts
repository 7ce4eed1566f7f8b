// What a worker does with a job. The queue itself is tried on a real Redis, by `npm run queue`.
import { expect, test } from 'vitest'
import { version } from '../../src/cli/io.js'
import { workWith } from '../../src/cli/queue/work.js'
import { folderWith } from './support.js'

const jobOf = (body, task = {}, file = '/mappings/m.yaml') => ({
  task: { version: version(), file, files: { [file]: btoa(`version: 1\n${body}`) }, flags: {}, ...task },
  chunk: { file: 'in.jsonl', table: null, text: '{"a":"x"}', starts: [0], ends: [9], lines: [1] },
})
const SHOUT = 'routes: { a: { from: a, via: shout } }'

test('a worker maps a chunk with its own environment', async () => {
  const work = workWith({ checkPoints: { shout: (text) => ({ _tag: 'Right', right: `${text}!` }) } })
  expect(await work(jobOf(SHOUT))).toEqual({ output: '{"a":"x!"}\n', rejects: '', mapped: 1, rejected: 0 })
})

test("a job can name no module and no file of the worker's", async () => {
  const { at } = folderWith({
    'env.mjs': 'export const checkPoints = { shout: (right) => ({ _tag: "Right", right }) }',
    'base.yaml': 'version: 1\nroutes: { a: a }',
  })
  const work = workWith(undefined)
  await expect(work(jobOf(SHOUT, { flags: { env: at('env.mjs') } }))).rejects.toThrow('there is no check point "shout"')
  await expect(work(jobOf('extends: ./base.yaml', {}, at('m.yaml')))).rejects.toThrow('the run did not send')
})

test('a job of another release, or of no release, is refused', async () => {
  await expect(workWith(undefined)(jobOf(SHOUT, { version: '0.0.0' }))).rejects.toThrow('the run has routelens 0.0.0')
  await expect(workWith(undefined)({ task: 1 })).rejects.toThrow('the job is not one')
})
