// Lists, Sets, records and Maps, for codecs and for check points alike.
import { writeKey, type Bag } from '../model/access.js'
import { UNKNOWN_KEY } from '../model/error.js'
import { leaf, RECORD } from '../model/shape/shape.js'
import { apply, branch, chain, closure, SAME, type Node } from './program.js'
import { catching, FAIL, quietly, report, ROOT, type Site } from './run.js'

/** Takes one of two nodes, by a test that the engines do not know. */
export const fork = (test: (value: unknown) => boolean, yes: Node, no: Node): Node =>
  closure((build) => {
    const [onYes, onNo] = [build(yes), build(no)]
    return (value, place, run) => (test(value) ? onYes : onNo)(value, place, run)
  })

/** `item` is lowered from `ROOT`, here and below. */
export const overArray = (item: Node, site: Site, other: Node, keep = true): Node =>
  branch([leaf('array')], { kind: 'list', item, site, keep }, other)

export const overSet = (item: Node, site: Site, other: Node): Node =>
  fork(
    (value) => value instanceof Set,
    chain(
      apply('reading a Set', site, (set: Set<unknown>) => [...set]),
      { kind: 'list', item, site, keep: true },
      apply('making a Set', site, (items: Array<unknown>) => new Set(items)),
    ),
    other,
  )

/** As in io-ts, a key that `key` refuses is left out, unless the record is `closed`. */
export const overRecord = (key: Node, item: Node, site: Site, other: Node, closed = false): Node =>
  branch(
    [RECORD],
    closure((build) => {
      const [keyOp, op, caught, unlisted] = [
        build(key),
        build(item),
        catching('its getter', ROOT),
        catching('listing its keys', site),
      ]
      return (object, up, run) => {
        let keys: ReadonlyArray<string>
        try {
          keys = Object.keys(object as Bag)
        } catch (cause) {
          return unlisted(cause, up, run)
        }
        const result = {}
        let sound = true
        for (const name of keys) {
          const place = { up, site, key: name }
          const decoded = key === SAME ? name : quietly(keyOp, name, place, run)
          if (decoded === FAIL && !closed) continue
          let value: unknown = decoded === FAIL ? report(UNKNOWN_KEY, ROOT, place, run) : undefined
          try {
            value ??= (object as Bag)[name]
          } catch (cause) {
            value = caught(cause, place, run)
          }
          if (value !== FAIL) value = op(value, place, run)
          if (value === FAIL) sound = false
          else if (value !== undefined) writeKey(result, decoded as string, value)
          if (!sound && run.muted) break
        }
        return sound ? result : FAIL
      }
    }),
    other,
  )

/** An entry's place is its key where that is text or a number, and otherwise its index. */
export const overMap = (key: Node, item: Node, site: Site, other: Node): Node =>
  fork(
    (value) => value instanceof Map,
    closure((build) => {
      const [keyOp, op] = [build(key), build(item)]
      return (map, up, run) => {
        const result = new Map<unknown, unknown>()
        let index = 0
        let sound = true
        for (const [name, value] of map as Map<unknown, unknown>) {
          const place = { up, site, key: typeof name === 'string' || typeof name === 'number' ? name : index }
          const entry = [keyOp(name, place, run), op(value, place, run)] as const
          if (entry.includes(FAIL)) sound = false
          else result.set(...entry)
          if (!sound && run.muted) break
          index++
        }
        return sound ? result : FAIL
      }
    }),
    other,
  )
