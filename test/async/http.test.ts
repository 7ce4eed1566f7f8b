import { getEventListeners, once } from 'node:events'
import { createServer } from 'node:http'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as M from 'routelens/Mapping'
import { afterAll, beforeAll, expect, it, vi } from 'vitest'
import { faults, right } from '../support/results.js'

let mood = 'well'
const server = createServer((request, response) => {
  const [, name, code] = request.url.split('/')
  const now = name === 'mirror' ? 'well' : mood
  if (now === 'stalled') return void server.emit('stalled', response)
  if (now === 'rude') return void request.socket.destroy()
  response.statusCode = now === 'failing' ? 503 : 200
  response.end(JSON.stringify({ rate: now === 'confused' ? 'high' : code.length, from: name }))
})

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'))
afterAll(() => {
  server.closeAllConnections()
  return once(server.close(), 'close')
})

const TIMEOUT = 3_600_000

const service = (name) =>
  A.source({
    name,
    codec: t.type({ rate: t.number, from: t.string }),
    timeout: TIMEOUT,
    load: (code, { signal }) =>
      TE.tryCatch(
        async () => {
          const response = await fetch(`http://127.0.0.1:${server.address().port}/${name}/${code}`, { signal })
          const body = await response.json()
          if (!response.ok) throw new Error(`status ${response.status}`)
          return body
        },
        (cause) => cause,
      ),
  })

const quoteBy = (source) => pipe(M.from(t.type({ code: t.string })), A.load('code', source, 'quote'), A.build)
const input = { code: 'EUR' }

/** Runs a mapping with the server in a mood. A stall lasts until its time-out is fired by hand, so no test races a clock. */
const runWhile = async (now, mapping) => {
  mood = now
  if (now !== 'stalled') return mapping.decode(input)()
  const timers = vi.spyOn(globalThis, 'setTimeout')
  const [result, stall] = [mapping.decode(input)(), once(server, 'stalled')]
  const [response] = await stall
  const [expire] = timers.mock.calls.find(([, delay]) => delay === TIMEOUT)
  timers.mockRestore()
  expire()
  await once(response, 'close')
  return result
}

it('reports a server that fails, stalls, hangs up and talks nonsense, and then recovers', async () => {
  const mapping = quoteBy(service('rates'))
  expect(faults(await runWhile('failing', mapping))).toEqual(['load_failed code -> quote'])
  expect(faults(await runWhile('stalled', mapping))).toEqual(['timeout code -> quote'])
  expect(faults(await runWhile('rude', mapping))).toEqual(['load_failed code -> quote'])
  expect(faults(await runWhile('confused', mapping))).toEqual(['load_failed code -> quote.rate'])
  expect(right(await runWhile('well', mapping))).toEqual({ quote: { rate: 3, from: 'rates' } })
})

it('uses a mirror for as long as the server is unwell', async () => {
  const mapping = quoteBy(pipe(service('rates'), A.fallback(service('mirror'))))
  const answered = []
  for (const now of ['well', 'failing', 'stalled', 'rude', 'confused', 'well'])
    answered.push(right(await runWhile(now, mapping)).quote.from)
  expect(answered).toEqual(['rates', 'mirror', 'mirror', 'mirror', 'mirror', 'rates'])
})

it('closes the connection at an abort, and leaves no listener', async () => {
  mood = 'stalled'
  const controller = new AbortController()
  const result = A.supervise({ signal: controller.signal })(quoteBy(service('rates'))).decode(input)()
  const [response] = await once(server, 'stalled')
  controller.abort()
  await once(response, 'close')
  expect(faults(await result)).toEqual(['aborted'])
  expect(getEventListeners(controller.signal, 'abort')).toEqual([])
})
