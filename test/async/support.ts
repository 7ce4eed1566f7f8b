import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'

export const Customer = t.type({ name: t.string, country: t.string })
export const Order = t.type({ id: t.number, customer: t.number })

export const customerOf = (id) => ({ name: `c${id}`, country: id % 2 ? 'PT' : 'NO', password: 'secret' })

export const range = (length) => Array.from({ length }, (_, index) => index)

/** A batch source over a function, with the keys of each call in `calls`. It leaves out a key that has no value. */
export const table = (name, codec, valueOf, options = {}) => {
  const calls = []
  const load = (keys, { context }) => {
    calls.push([...keys])
    return TE.right(new Map(keys.map((key) => [key, valueOf(key, context)]).filter(([, value]) => value !== undefined)))
  }
  return { calls, source: A.batchSource({ name, codec, load, ...options }) }
}

/** A source whose calls stay open until the test answers them. */
export const held = (name, options = {}) => {
  const open = []
  const load =
    (key, { signal }) =>
    () =>
      new Promise((resolve, reject) => open.push({ key, signal, resolve, reject }))
  return { open, source: A.source({ name, codec: t.string, load, ...options }) }
}

/** Lets every promise that can settle do so. */
export const turn = () => new Promise((resolve) => setImmediate(resolve))

export const collect = async (results) => {
  const all = []
  for await (const result of results) all.push(result)
  return all
}
