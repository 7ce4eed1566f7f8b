// A change says what becomes of one value. A patch is a change of the source, and its translation one of the target.
import { isArray, isObject, isPlain, isRecord, readKey, readMember, writeKey } from '../model/access.js'
import { WILD, type Key, type Pattern } from '../model/path.js'
import type { Shape } from '../model/shape/shape.js'
import { FAIL } from '../engine/run.js'
import type { Policy } from './options.js'

/** `undefined` if the value stays as it is; `REMOVED`, `FAIL`, a `Merge`, `Rows` or `Marked`; or else the new value. */
export type Change = unknown

export const REMOVED: unique symbol = /* @__PURE__ */ Symbol('removed')

/**
 * A new value with a proviso. A `default` only fills a gap. An `excerpt` is some elements of a list, which will be
 * merged with the others; the lists of a `complete` value have all of theirs. A `final` value has been merged already,
 * so no option applies to it again.
 */
export class Marked {
  constructor(
    readonly mark: 'default' | 'excerpt' | 'complete' | 'final',
    readonly value: unknown,
  ) {}
}

const NONE: ReadonlyArray<never> = []

/**
 * A list of one's own, with one more item. The first `push` reserves room for 17, and an update holds several short
 * lists for each row of a patch.
 */
export const grown = <A>(list: ReadonlyArray<A>, item: A): ReadonlyArray<A> => {
  if (list.length === 0) return [item]
  if (list.length === 1) return [list[0] as A, item]
  if (list.length === 2) return [list[0] as A, list[1] as A, item]
  ;(list as Array<A>).push(item)
  return list
}

/** Changes some keys of an object. */
export class Merge {
  /** The shape that it has been read by, so that it is not read by that one again. */
  shape: Shape | undefined = undefined
  /** The part of the input that it was decoded from, and by which shape. */
  origin: readonly [Given, Shape] | undefined = undefined
  /** The instance that it was read from, where the input is whole. */
  instance: object | undefined = undefined
  /** What it last made of which object. Hooks write a part early, and each level above would write it again. */
  written: { readonly old: unknown; readonly result: unknown } | undefined = undefined
  /** No part of it has failed. */
  isSound = true
  keys: ReadonlyArray<string> = NONE
  changes: ReadonlyArray<Change> = NONE
  private positions: Map<string, number> | undefined = undefined

  /** Adds a key that it does not have yet. */
  add(key: string, change: Change): this {
    if (change === undefined) return this
    if (hasFailed(change)) this.isSound = false
    this.positions?.set(key, this.keys.length)
    this.keys = grown(this.keys, key)
    this.changes = grown(this.changes, change)
    return this
  }

  get(key: string): Change {
    // Most patches have a few keys, and an index of those costs more than it saves.
    if (this.keys.length > 8) this.positions ??= new Map(this.keys.map((one, position) => [one, position]))
    const position = this.positions ? (this.positions.get(key) ?? -1) : this.keys.indexOf(key)
    return position < 0 ? undefined : this.changes[position]
  }
}

/** Gives all the keys of an object, so that any other is gone. */
export class EveryKey extends Merge {
  override get(key: string): Change {
    const change = super.get(key)
    return change === undefined ? REMOVED : change
  }
}

/** One element of a new list: where it was in the old list, and which elements of the input speak of it. */
export interface Slot {
  readonly from: number | undefined
  readonly indexes: ReadonlyArray<number>
  /** Its list is replaced, and it is paired by its position only for the sake of a list inside it. */
  readonly isByPosition?: true
}

/** Changes some elements of a list. */
export class Rows {
  constructor(
    /** The list in the input that it comes from. */
    readonly origin: object,
    /** One for each slot; or, while the elements have not been paired with the old ones, one for each of them. */
    readonly items: ReadonlyArray<Change>,
    readonly slots: ReadonlyArray<Slot> | undefined,
    readonly shape?: Shape,
  ) {}

  map(change: (item: Change, position: number) => Change, shape?: Shape): Rows {
    return new Rows(this.origin, this.items.map(change), this.slots, shape)
  }
}

/** What a probe gives for a value that a function makes from lists of the input. */
export class FromLists {
  constructor(readonly origins: ReadonlyArray<object>) {}
}

/** Elements of the input that have the same key apply in turn. */
const laidOver = (earlier: unknown, later: unknown): unknown => {
  if (isArray(earlier) && isArray(later) && later.some(isObject)) return [...earlier, ...later]
  if (!isPlain(earlier) || !isPlain(later)) return later === undefined ? earlier : later
  const keys = new Set([...Object.keys(earlier), ...Object.keys(later)])
  return objectOf(keys, (key) => laidOver(readKey(earlier, key), readKey(later, key)))
}

/** How the caller's input is to be taken. */
export interface Taking {
  readonly policy: Policy
  /** For each list in it that is merged with an old one. A probe, which is to find those, has none yet. */
  readonly slots?: ReadonlyMap<object, ReadonlyArray<Slot> | undefined>
}

/** An object or list as the caller gave it. Only a shape can tell whether it is a change of parts or a new value. */
export class Given {
  constructor(
    readonly value: object,
    readonly taking: Taking,
  ) {}

  get(key: Key, read: typeof readKey = readKey): Change {
    const part = read(this.value, key)
    if (part !== null || isArray(this.value)) return given(part, this.taking)
    const { nulls } = this.taking.policy
    if (nulls === 'write') return null
    return nulls === 'remove' ? REMOVED : new Marked('default', null)
  }

  /** Its elements, each in its slot; nothing if it is not a list that has been paired with an old one. */
  rows(): Rows | undefined {
    const { value, taking } = this
    if (!isArray(value)) return undefined
    // An element cannot be left unmentioned as a field can, so an absent one is for its codec to judge.
    const element = (item: unknown): Change => (item === undefined ? REMOVED : given(item, taking))
    if (!taking.slots) return new Rows(value, Array.from(value, element), undefined)
    const slots = taking.slots.get(value)
    const elementIn = ({ indexes }: Slot): unknown => indexes.map((index) => value[index]).reduce(laidOver, undefined)
    return (
      slots &&
      new Rows(
        value,
        slots.map((slot) => (slot.indexes.length > 0 ? element(elementIn(slot)) : undefined)),
        slots,
      )
    )
  }

  /** As a new value. By RFC 7386, a null that has nothing to remove is left out. */
  whole(): unknown {
    const { value, taking } = this
    if (taking.policy.nulls !== 'remove') return value
    if (isArray(value)) return value.map((_, index) => newValueOf(this.get(index)))
    return isPlain(value) ? objectOf(Object.keys(value), (key) => newValueOf(this.get(key))) : value
  }
}

export const given = (value: unknown, taking: Taking): Change => {
  if (!isObject(value)) return value
  return isArray(value) && taking.policy.lists === 'replace' ? value : new Given(value, taking)
}

export const hasFailed = (change: Change): boolean => {
  if (typeof change !== 'object') return change === FAIL
  return change instanceof Merge ? !change.isSound : change instanceof Rows && change.items.some(hasFailed)
}

/** Whether it changes parts of a value, and so leaves others as they were. */
export const isPartial = (change: Change): change is Merge | Rows | Given =>
  isObject(change) && (change instanceof Merge || change instanceof Given || change instanceof Rows)

export const isDefault = (change: Change): boolean => change instanceof Marked && change.mark === 'default'

export const isEmpty = (change: Change): boolean =>
  change === undefined || (change instanceof Merge && change.keys.length === 0)

/** Whether the input speaks of the value. */
export const isMentioned = (change: Change): boolean => change !== undefined && !isDefault(change)

export const marked = (mark: Marked['mark'], change: Change): Change => {
  if (change === FAIL || change === undefined || change instanceof FromLists) return change
  if (change === REMOVED) return mark === 'default' ? undefined : change
  return new Marked(mark, change instanceof Marked ? change.value : change)
}

/** An object with the keys for which `valueAt` gives something. */
export const objectOf = (keys: Iterable<string>, valueAt: (key: string) => unknown): object => {
  const object = {}
  for (const key of keys) {
    const value = valueAt(key)
    if (value !== undefined) writeKey(object, key, value)
  }
  return object
}

/** What a change makes of nothing. For a change of parts, that is the patch that says it. */
export const newValueOf = (change: Change): unknown => {
  if (!isObject(change)) return change === REMOVED ? undefined : change
  if (change instanceof Marked) return change.value
  if (change instanceof Given) return change.whole()
  if (change instanceof Rows) return change.items.filter(isMentioned).map(newValueOf)
  return change instanceof Merge ? objectOf(change.keys, (key) => newValueOf(change.get(key))) : change
}

/** The keys that a change of an object mentions; none if it is another kind of change. */
export const keysChangedBy = (change: Change): ReadonlyArray<string> => {
  if (change instanceof Merge) return change.keys
  return change instanceof Given && isRecord(change.value) ? Object.keys(change.value) : []
}

/** The change of one part. `absent` is the change of a part that a new value lacks. */
export const changeOfPart = (change: Change, key: Key, absent: Change): Change => {
  if (change instanceof Merge) return change.get(String(key))
  if (change === undefined || change === FAIL || change instanceof FromLists) return change
  if (change instanceof Given)
    return isArray(change.value) ? changeOfPart(change.rows() ?? change.whole(), key, absent) : change.get(key)
  if (change instanceof Marked) return marked(change.mark, changeOfPart(change.value, key, absent))
  if (change instanceof Rows) return Number(key) < change.items.length ? change.items[Number(key)] : absent
  const part = isObject(change) ? readMember(change, key) : undefined
  return part === undefined ? absent : part
}

/** The change of what a path reads. Each wildcard gives a list, as it does in a value. */
export const changeAt = (root: Change, path: Pattern, absent: Change): Change => {
  let change = root
  for (let at = 0; at < path.length && change !== undefined; at++) {
    const key = path[at] as Pattern[number]
    if (key === WILD) return columnOf(change, path.slice(at + 1), absent)
    change = changeOfPart(change, key, absent)
  }
  return change
}

const columnOf = (list: Change, path: Pattern, absent: Change): Change => {
  if (list === FAIL || list instanceof FromLists) return list
  const rows = list instanceof Given ? list.rows() : list
  if (rows instanceof Rows) return rows.map((item) => changeAt(item, path, absent))
  if (list instanceof Marked) return marked(list.mark, columnOf(list.value, path, absent))
  const items = newValueOf(list)
  return isArray(items) ? Array.from(items, (item) => changeAt(item, path, undefined)) : absent
}
