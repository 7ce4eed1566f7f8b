// Lists, Sets, records and Maps, for codecs and for check points alike.
import { UNKNOWN_KEY } from '../model/error.js'
import { leaf, RECORD } from '../model/shape/shape.js'
import { apply, branch, chain, closure, miss, SAME, type Node } from './program.js'
import { FAIL, quietly, report, ROOT, type Site } from './run.js'
import { refusalOfContainer } from '../model/container.js'
import { isRecord, type Bag } from '../model/access.js'
import { tried } from '../model/shape/probe/trial.js'

const isSet = (value: unknown): boolean => value instanceof Set
const isMap = (value: unknown): boolean => value instanceof Map

/** `item` is lowered from `ROOT`, here and below. */
export const overArray = (item: Node, site: Site, other: Node, keep = true): Node =>
  branch([leaf('array')], { kind: 'list', item, site, keep }, other)

export const overSet = (item: Node, site: Site, other: Node): Node =>
  branch(
    [isSet],
    chain(
      apply('reading a Set', site, (set: Set<unknown>) => [...set]),
      { kind: 'list', item, site, keep: true },
      apply('making a Set', site, (items: Array<unknown>) => new Set(items)),
    ),
    other,
  )

/** Reads a record's key. As in io-ts, one that `key` refuses is left out, unless the record is `closed`. */
export const recordKey = (key: Node, closed = false): Node =>
  key === SAME
    ? SAME
    : closure((build) => {
        const op = build(key)
        return (name, place, run) => {
          const decoded = quietly(op, name, place, run)
          if (decoded !== FAIL) return decoded
          return closed ? report(UNKNOWN_KEY, ROOT, place, run) : undefined
        }
      })

export const overRecord = (key: Node, item: Node, site: Site, other: Node, keep = true): Node =>
  branch([RECORD], chain(refusingContainers([], site), { kind: 'record', key, item, site, keep }), other)

/** An entry's place is its key where that is text or a number, and otherwise its index. */
export const overMap = (key: Node, item: Node, site: Site, other: Node): Node =>
  branch(
    [isMap],
    closure((build) => {
      const keyOp = build(key)
      const op = build(item)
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

/** Refuses a Map, a form or a promise, where an object with these keys is expected. */
export const refusingContainers = (keys: ReadonlyArray<string>, site: Site): Node =>
  branch(
    [leaf('labelled')],
    apply('reading it', site, (value: object) => refusalOfContainer(value, keys) ?? value),
    SAME,
  )

const isTagged =
  (tag: string) =>
  (value: unknown): boolean =>
    tried(() => isRecord(value) && value['_tag'] === tag) === true

/** Makes a `none`, whatever it is given. */
export const toNone = (site: Site): Node => apply('', site, () => ({ _tag: 'None' }))

export const toSome = (site: Site): Node => apply('', site, (value) => ({ _tag: 'Some', value }))

/** Runs `content` on the value in an fp-ts `Some`. */
export const overOption = (content: Node, site: Site): Node =>
  branch(
    [isTagged('Some')],
    chain(
      apply('reading an Option', site, (some: Bag) => some['value']),
      content,
      toSome(site),
    ),
    branch([isTagged('None')], toNone(site), miss('Option', site)),
  )
