// Waiting for a user's function: within a time, under a signal, and a few at once. No promise here rejects.
import { isObject } from '../model/access.js'
import { entryOf } from '../model/memo.js'

/** How a call ended. `value` is what it gave or threw, or the reason of the abort. */
export interface Ending {
  readonly how: 'gave' | 'threw' | 'timeout' | 'aborted'
  readonly value?: unknown
}

// All the calls under a signal share one listener, since hosts warn of a leak when it has more than ten.
const watchers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>()

function notify(this: AbortSignal): void {
  for (const watcher of [...(watchers.get(this) ?? [])]) watcher()
}

/** Calls `watcher` when the signal aborts. Gives the function that stops watching. */
export const onAbort = (signal: AbortSignal | undefined, watcher: () => void): (() => void) => {
  if (!signal) return () => undefined
  const all = entryOf(watchers, signal, () => new Set())
  if (all.add(watcher).size === 1) signal.addEventListener('abort', notify)
  return () => {
    if (all.delete(watcher) && all.size === 0) signal.removeEventListener('abort', notify)
  }
}

/** Ends at the time-out or the abort, whether or not `work` heeds the signal that it is given. */
export const call = (
  work: (signal: AbortSignal) => unknown,
  timeout: number | undefined,
  signal: AbortSignal | undefined,
): Promise<Ending> =>
  new Promise((resolve) => {
    if (signal?.aborted) return resolve({ how: 'aborted', value: signal.reason })
    const controller = new AbortController()
    const end = (how: Ending['how'], value: unknown): void => {
      clearTimeout(timer)
      unwatch()
      resolve({ how, value })
      if (how === 'timeout' || how === 'aborted') controller.abort(value)
    }
    const expire = (): void => end('timeout', new DOMException(`No answer within ${timeout} ms`, 'TimeoutError'))
    const timer = timeout === undefined ? undefined : setTimeout(expire, timeout)
    const unwatch = onAbort(signal, () => end('aborted', signal?.reason))
    new Promise((give) => give(work(controller.signal))).then(
      (value) => end('gave', value),
      (cause: unknown) => end('threw', cause),
    )
  })

/** Calls a function whose result and failure are of no consequence. */
export const aside = (work: () => unknown): void => {
  new Promise((give) => give(work())).catch(() => undefined)
}

/** How a `TaskEither` ended. It is `misused` if it was none. */
export interface Answer {
  readonly how: 'right' | 'left' | 'misused' | Exclude<Ending['how'], 'gave'>
  readonly value?: unknown
}

const answerOf = (result: unknown): Answer => {
  if (isObject(result) && result['_tag'] === 'Right') return { how: 'right', value: result['right'] }
  return isObject(result) && result['_tag'] === 'Left' ? { how: 'left', value: result['left'] } : { how: 'misused' }
}

/** As `call`, for a function that makes a `TaskEither`. */
export const callTask = async (
  make: (signal: AbortSignal) => unknown,
  timeout: number | undefined,
  signal: AbortSignal | undefined,
): Promise<Answer> => {
  const run = async (own: AbortSignal): Promise<Answer> => {
    const task = make(own)
    if (typeof task === 'function') return answerOf(await task())
    // It may be a promise, whose rejection must not end the process.
    aside(() => task)
    return { how: 'misused' }
  }
  const { how, value } = await call(run, timeout, signal)
  return how === 'gave' ? (value as Answer) : { how, value }
}

/** Lets a limited number of pieces of work be under way at once. */
export interface Gate {
  readonly limit: number
  readonly pass: <A>(work: () => Promise<A>) => Promise<A>
}

export const gateOf = (limit: number): Gate => {
  const queue: Array<() => void> = []
  let open = 0
  return {
    limit,
    pass: async (work) => {
      if (open < limit) open++
      else await new Promise<void>((admit) => queue.push(admit))
      try {
        return await work()
      } finally {
        const admit = queue.shift()
        if (admit) admit()
        else open--
      }
    },
  }
}

/**
 * Works through items as fast as a gate allows. `work` tells whether it timed out. When two gatefuls in a row have, the
 * other end is taken to be down, and the rest are left undone: waiting for each in turn would take time without bound.
 */
export const inTurn = async <A>(
  gate: Gate,
  items: ReadonlyArray<A>,
  signal: AbortSignal | undefined,
  work: (item: A) => Promise<boolean>,
): Promise<void> => {
  const patience = Math.max(2 * gate.limit, 10)
  let [next, silences] = [0, 0]
  const worker = async (): Promise<void> => {
    while (next < items.length && silences < patience && !signal?.aborted) {
      const item = items[next++] as A
      silences = (await gate.pass(() => work(item))) ? silences + 1 : 0
    }
  }
  await Promise.all(Array.from({ length: Math.min(gate.limit, items.length) }, worker))
}
