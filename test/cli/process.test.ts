// What only a process of its own can show: signals, pipes and a disk that fills up.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { expect, test, vi } from 'vitest'
import { folderWith } from './support.js'

const root = fileURLToPath(new URL('../..', import.meta.url))
const files = {
  'm.yaml': 'version: 1\nroutes: { a: a }',
  'in.csv': `a\n${'some text\n'.repeat(400_000)}`,
  'out.jsonl': 'old',
}
const untouched = ({ list, read }) => expect([list(), read('out.jsonl')]).toEqual([Object.keys(files).sort(), 'old'])

/** Runs a line of the shell in which `routelens` is the command, and `$D` is the folder. */
const start = ({ folder }, line) => {
  const script = line.replace('routelens', 'exec "$0" --import tsx src/cli/bin.ts')
  const child = spawn('sh', ['-c', script, process.execPath], { cwd: root, env: { ...process.env, D: folder } })
  let err = ''
  child.stderr.on('data', (text) => (err += text))
  return { child, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, err })) }
}

test.for(['SIGINT', 'SIGTERM'])('%s leaves no part of the output, and ends the process', async (signal) => {
  const place = folderWith(files)
  const { child, ended } = start(place, 'routelens run "$D/m.yaml" --from jsonl -o "$D/out.jsonl"')
  child.stdin.write('{"a":1}\n{"a":2}\n')
  await vi.waitUntil(() => place.list().some((name) => name.endsWith('.tmp')), 50_000)
  child.kill(signal)
  expect(await ended).toEqual({ code: null, signal, err: '' })
  untouched(place)
})

test('a write that fails half way leaves no part of the output', async () => {
  const place = folderWith(files)
  const { ended } = start(place, 'ulimit -f 4096; routelens run "$D/m.yaml" "$D/in.csv" -o "$D/out.jsonl"')
  expect(await ended).toMatchObject({
    code: 2,
    err: expect.stringMatching(/^cannot write .*out.jsonl: the file is larger/),
  })
  untouched(place)
})

test('standard output and standard error may be files, and one that cannot be written stops the run', async () => {
  const place = folderWith({ ...files, 'few.csv': 'a\n1\n2,3\n4\n' })
  const few = start(place, 'routelens run "$D/m.yaml" "$D/few.csv" >> "$D/out.jsonl" 2> "$D/err.txt"')
  expect(await few.ended).toMatchObject({ code: 1, err: '' })
  expect(place.read('out.jsonl')).toBe('old{"a":"1"}\n{"a":"4"}\n')
  expect(place.read('err.txt')).toMatch(/^few.csv:3:/)
  const { ended } = start(place, 'ulimit -f 4096; routelens run "$D/m.yaml" "$D/in.csv" > "$D/out.jsonl"')
  expect(await ended).toMatchObject({
    code: 2,
    err: expect.stringMatching(/^cannot write to standard output: the file/),
  })
})

test('an exception that nobody catches is no whole run', async () => {
  const place = folderWith({ ...files, 'm.yaml': 'version: 1\nroutes: { a: { from: a, via: stray } }' })
  const stray = `(right) => (Promise.reject(new Error('stray')), { _tag: 'Right', right })`
  const { at } = folderWith({ 'env.mjs': `export const checkPoints = { stray: ${stray} }` })
  const { child, ended } = start(
    place,
    `routelens run "$D/m.yaml" --from jsonl --env "${at('env.mjs')}" -o "$D/out.jsonl"`,
  )
  child.stdin.write('{"a":1}\n{"a":2}\n')
  expect(await ended).toMatchObject({ code: 2, err: expect.stringContaining('Error: stray') })
  untouched(place)
})

test.for([
  ['its loading', 'await new Promise(() => {})'],
  [
    'a row',
    `import * as A from ${JSON.stringify(new URL('../../src/Async.ts', import.meta.url))}
    import * as K from ${JSON.stringify(new URL('../../src/Codec.ts', import.meta.url))}
    const load = () => () => new Promise(() => {})
    export const sources = { hang: A.batchSource({ name: 'hang', codec: K.date, load }) }`,
  ],
])('a module that leaves %s waiting for ever is no whole run', async ([, module]) => {
  const place = folderWith({ ...files, 'm.yaml': 'version: 1\nroutes: { a: { from: a, via: { load: hang } } }' })
  const { at } = folderWith({ 'env.mjs': module })
  const { ended } = start(place, `routelens run "$D/m.yaml" "$D/in.csv" --env "${at('env.mjs')}" -o "$D/out.jsonl"`)
  expect(await ended).toMatchObject({ code: 2, err: expect.stringContaining('nothing can settle') })
  untouched(place)
})

test('a closed pipe ends the run quietly', async () => {
  const { child, ended } = start(folderWith(files), 'routelens run "$D/m.yaml" "$D/in.csv"')
  await once(child.stdout, 'data')
  child.stdout.destroy()
  expect(await ended).toEqual({ code: 0, signal: null, err: '' })
})

test('the file behind standard input is not an output either', async () => {
  const place = folderWith(files)
  const { ended } = start(place, 'routelens run "$D/m.yaml" -o "$D/out.jsonl" < "$D/out.jsonl"')
  expect(await ended).toMatchObject({ code: 2, err: expect.stringContaining('also read') })
  untouched(place)
})
