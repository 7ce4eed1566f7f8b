// A function is written for whole values. It is shown the old value with the change laid over it, and is watched: that
// tells whether it reads anything that changed, and stops it at anything that is not known.
import { isArray, isObject, isPlain, isRecord, readKey, writeKey } from '../model/access.js'
import { showPath, type Key, type Path } from '../model/path.js'
import { fieldsOf } from '../model/shape/path.js'
import { holds, UNKNOWN, type Shape, type Solid } from '../model/shape/shape.js'
import { FAIL } from '../engine/run.js'
import {
  changeOfPart,
  FromLists,
  Given,
  isDefault,
  isMentioned,
  isPartial,
  keysChangedBy,
  Marked,
  Merge,
  newValueOf,
  objectOf,
  Rows,
  type Change,
} from './change.js'
import { byParts, isUnreadMerged } from './inner-lists.js'
import { ABSENCE, Held, isThere, keysIn, knownAt, LOST, partOf, underObject, type Known } from './known/known.js'
import { declaresParts, itemShapeOf, partShapeOf, shapeOfObject } from './objects.js'
import { isStandIn, STAND_IN } from './stand-in.js'

/** A value as it is after a change. */
export interface Seen {
  readonly shape: Shape
  readonly change: Change
  readonly was: Known
}

/** The value that a part has after a change, if that is known and has no parts itself. */
export const plainPartOf = (change: Change, was: Known, key: Key): unknown => {
  const part = changeOfPart(change, key, null)
  if (isMentioned(part)) return newValueOf(part)
  const known = knownAt(was, [key])
  return known instanceof Held ? known.value : undefined
}

const LACKING = /* @__PURE__ */ Symbol('this part is not known')

const isDataKey = (key: string | symbol): key is string => typeof key === 'string'

/** One call of a function on views, and what it did with them. */
export class Watch {
  /** It read something that the change mentions. */
  isTouched = false
  /** The first part that it read and that is not known. */
  lacked: Path | undefined = undefined
  /** It tried to write to a view, which only a copy allows. */
  hasWritten = false
  /** The paths at which it read a value that may have been tidied, each under its text. */
  tidiedAt: Map<string, Path> | undefined = undefined
  /** One of those has been tidied by more than a hook. */
  hasReadTidied = false
  private views: Map<object, readonly [Seen, Path]> | undefined = undefined
  private isOver = false

  private readonly isWhole: boolean

  /**
   * `onLack` says what a part that is not known does. It is `'absent'` where the change is all there is to the value,
   * as where the input is not a patch.
   */
  constructor(private readonly onLack: 'stop' | 'absent' | 'stand in' = 'stop') {
    this.isWhole = onLack === 'absent'
  }

  /** A stand-in for the value, which reads its parts only when it is asked for them. */
  view(seen: Seen): unknown {
    return this.valueOf(seen, [], this.isWhole)
  }

  /** The value itself. */
  copy(seen: Seen): unknown {
    return this.valueOf(seen, [], true)
  }

  /** What a result is a view of, if it is one. */
  behind(result: unknown): Seen | undefined {
    return isObject(result) ? this.views?.get(result)?.[0] : undefined
  }

  /** A result with copies in place of the views in it. */
  withoutViews(result: unknown, visited = new Set<unknown>()): unknown {
    if (!this.views || !isObject(result) || isStandIn(result) || visited.has(result)) return result
    const viewed = this.views.get(result)
    if (viewed) return this.valueOf(...viewed, true)
    if (!isArray(result) && !isPlain(result)) return result
    visited.add(result)
    for (const key of Object.keys(result)) {
      const part = readKey(result, key)
      const copy = this.withoutViews(part, visited)
      if (!Object.is(copy, part)) writeKey(result, key, copy)
    }
    return result
  }

  /** An instance may have kept a view, which from now on must not throw. */
  end(): void {
    this.isOver = true
  }

  private lack(path: Path): unknown {
    if (this.isOver || this.isWhole) return undefined
    this.lacked ??= path
    if (this.onLack === 'stand in') return STAND_IN
    throw LACKING
  }

  private valueOf(seen: Seen, path: Path, isCopy: boolean): unknown {
    const { change, was } = seen
    if (change instanceof Rows) return this.rows(seen, change, path, isCopy)
    if (!this.isWhole && isUnreadMerged(change)) return this.valueOf({ ...seen, change: byParts(change) }, path, isCopy)
    if (this.isWhole && change instanceof Merge && change.instance) return change.instance
    if (change instanceof Merge || (change instanceof Given && !this.isWhole && isPlain(change.value))) {
      // The codec that has read a change may know the class of an instance that the stored shape does not describe.
      const isOfInstance = change instanceof Merge && was instanceof Held && isRecord(was.value)
      const under = isOfInstance ? was : underObject(was)
      // An object in place of anything else is a change, whichever of its keys are read.
      if (under instanceof Held ? !isRecord(under.value) : !isThere(under)) this.isTouched = true
      return this.object(under === was ? seen : { ...seen, was: under }, path, isCopy)
    }
    if (change === undefined || (isDefault(change) && !this.isWhole)) return this.unchanged(seen, path, isCopy)
    this.isTouched = true
    const isExcerpt = change instanceof Marked && change.mark === 'excerpt'
    return change === FAIL || change instanceof FromLists || (isExcerpt && !this.isWhole)
      ? this.lack(path)
      : newValueOf(change)
  }

  private unchanged(seen: Seen, path: Path, isCopy: boolean): unknown {
    const { shape, was } = seen
    if (was === LOST) return this.lack(path)
    if (was instanceof Held && !(isObject(was.value) && declaresParts(was.shape))) {
      this.hasReadTidied ||= was.isTidied === true
      if (was.isTidied) (this.tidiedAt ??= new Map()).set(showPath(path), path)
      return this.isWhole || isObject(was.value) || holds(shape, was.value, 0) ? was.value : this.lack(path)
    }
    if (!isThere(was)) return this.lack(path)
    const item = itemShapeOf(shape)
    const isList = was instanceof Held ? isArray(was.value) : item !== undefined
    if (!isList) return this.object({ ...seen, change: undefined }, path, isCopy)
    const at = (key: Key): Seen => ({ shape: item ?? UNKNOWN, change: undefined, was: partOf(was, key) })
    return keysIn(was)?.map((key) => this.valueOf(at(key), [...path, key], isCopy)) ?? this.lack(path)
  }

  private rows({ shape, was }: Seen, { items, slots }: Rows, path: Path, isCopy: boolean): unknown {
    this.isTouched = true
    if (!slots) return this.lack(path)
    const item = itemShapeOf(shape) ?? UNKNOWN
    const rows = slots.map(({ from, indexes: [index] }, position) => ({ from, index, change: items[position] }))
    // A whole input is seen as it came, without the elements that only the existing list has.
    const shown = this.isWhole
      ? rows.filter(({ index }) => index !== undefined).sort((a, b) => Number(a.index) - Number(b.index))
      : rows
    return shown.map(({ from, index, change }, position) => {
      const seen = { shape: item, change, was: from === undefined ? ABSENCE : partOf(was, from) }
      return this.valueOf(seen, [...path, index ?? position], isCopy)
    })
  }

  private object(seen: Seen, path: Path, isCopy: boolean): unknown {
    const { change, was } = seen
    const shape = declaresParts(seen.shape)
      ? shapeOfObject(seen.shape, (key) => plainPartOf(change, was, key))
      : (seen.shape as Solid)
    const isOpen = shape.kind === 'dict' || fieldsOf(shape).length === 0
    const part = (key: string, isPartCopied: boolean): unknown => {
      const own = partShapeOf(shape, key)
      const inner = own && { shape: own, change: changeOfPart(change, key, undefined), was: partOf(was, key) }
      if (!inner || (isOpen && inner.change === undefined && inner.was === LOST && keysIn(was) && !hasKey(key)))
        return undefined
      return this.valueOf(inner, [...path, key], isPartCopied)
    }
    const keys = (): ReadonlyArray<string> => {
      if (shape.kind === 'struct' || !isOpen) return fieldsOf(shape).map((field) => field.key)
      if (isPartial(change)) this.isTouched = true
      const stored = keysIn(was)
      if (!stored) this.lack(path)
      return [...new Set([...(stored ?? []).map(String), ...keysChangedBy(change)])]
    }
    const hasKey = (key: string): boolean => keysChangedBy(change).includes(key) || keysIn(was)?.includes(key) === true
    const type = shape.kind === 'struct' ? shape.class : undefined
    const copy = (): object => {
      const fields = objectOf(keys(), (key) => part(key, true))
      return type ? type.construct(fields as never) : fields
    }
    if (isCopy) return this.onLack === 'stand in' && isOpen && !keysIn(was) ? this.lack(path) : copy()

    const write = (): never => {
      this.hasWritten = true
      throw LACKING
    }
    const view: object = new Proxy(Object.create(type?.prototype ?? Object.prototype) as object, {
      get: (blank, key) => {
        const isField =
          isDataKey(key) && partShapeOf(shape, key) && (!isOpen || !(key in blank || key === 'then') || hasKey(key))
        if (isField) return part(key, false)
        if (!type || !(key in blank) || key in Object.prototype) return Reflect.get(blank, key)
        // A method may use private state, which only a real instance has.
        const instance = copy()
        const member: unknown = Reflect.get(instance, key)
        return typeof member === 'function' ? member.bind(instance) : member
      },
      has: (blank, key) => key in blank || (isDataKey(key) && part(key, false) !== undefined),
      ownKeys: () => keys().filter((key) => part(key, false) !== undefined),
      getOwnPropertyDescriptor: (_, key) => {
        const value = isDataKey(key) ? part(key, false) : undefined
        return value === undefined ? undefined : { value, writable: true, enumerable: true, configurable: true }
      },
      set: write,
      defineProperty: write,
      deleteProperty: write,
      preventExtensions: write,
    })
    ;(this.views ??= new Map()).set(view, [seen, path])
    return view
  }
}
