// A stray is an undeclared key in a value of an opaque codec. It cannot be left out, and a later step may well drop it.
// So the value goes on as a copy in which each stray is a getter, and `finish.ts` judges the result of the whole run.
import { defineKey, isArray, isObject, isPlain, type Bag } from '../../model/access.js'
import type { Problem } from '../../model/error.js'
import { memo } from '../../model/memo.js'
import type { Undeclared } from '../../model/shape/probe/unchecked.js'
import { operation, type Node } from '../program.js'
import { catching, report, type Op, type Run, type Site, type Stray, type Strays } from '../run.js'
import { contentsOf, getterOf, holdsEntry } from './contents.js'

let isOurOwnLook = false

/** Does some work whose reading of a stray takes it nowhere. */
export const unnoticed = <A>(work: () => A): A => {
  const before = isOurOwnLook
  isOurOwnLook = true
  try {
    return work()
  } finally {
    isOurOwnLook = before
  }
}

/** To a function, the key is what it was: it can be read, listed, set and deleted. */
const plant = (stray: Stray, strays: Strays): void => {
  const get = (): unknown => {
    stray.wasRead ||= !isOurOwnLook
    return stray.value
  }
  strays.set(get, stray)
  Object.defineProperty(stray.holder, stray.key, {
    get,
    set(this: object, value: unknown) {
      defineKey(this, stray.key, value)
    },
    enumerable: true,
    configurable: true,
  })
}

/** A copy of a plain object or a list, with each part changed but the strays that it has already. */
const withParts = (object: Bag, change: (part: unknown) => unknown, strays: Strays): Bag => {
  const copy = (isArray(object) ? new Array(object.length) : Object.create(Object.getPrototypeOf(object))) as Bag
  for (const key of Object.keys(object)) {
    const isStray = strays.has(getterOf(object, key))
    if (isStray) Object.defineProperty(copy, key, Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor)
    else defineKey(copy, key, change(object[key]))
  }
  return copy
}

/** A value with a copy in place of each of `holders`, and of whatever leads to one. `fill` is given each such copy. */
const withCopies = (
  root: unknown,
  holders: Undeclared,
  strays: Strays,
  fill: (copy: Bag, of: object) => void,
): unknown => {
  const done = new Map<object, unknown>()
  let copies = 0
  const copyOf = (value: object): unknown => {
    if (value instanceof Set) return new Set(Array.from(value, visit))
    if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, visit(item)]))
    return isPlain(value) || isArray(value) ? withParts(value as Bag, visit, strays) : value
  }
  const visit = (value: unknown): unknown => {
    if (!isObject(value)) return value
    if (!done.has(value)) {
      const before = copies
      done.set(value, value)
      const copy = copyOf(value)
      if (holders.has(value)) fill(copy as Bag, value)
      if (holders.has(value) || copies > before) done.set(value, copy)
    }
    if (done.get(value) !== value) copies++
    return done.get(value)
  }
  return visit(root)
}

const storedIn = /* @__PURE__ */ memo((run: Run) => contentsOf(run.call.existing).undeclared)

/** Notes the strays that `find` sees in a value. `problem` is what becomes of one that gets into the result. */
export const watching = (name: string, find: (value: unknown) => Undeclared, problem: Problem, site: Site): Node => {
  const watch: Op = (value, place, run) => {
    const holders = unnoticed(() => find(value))
    if (holders.size === 0) return value
    const strays = (run.strays ??= new Map())
    const stored = storedIn(run)
    return withCopies(value, holders, strays, (holder, original) => {
      const { path = [], keys = [] } = holders.get(original) ?? {}
      for (const key of keys.filter((one) => !strays.has(getterOf(holder, one)))) {
        // The undeclared keys of a stored target are its owner's.
        if (holdsEntry(stored, key, holder[key])) continue
        const refuse: Stray['refuse'] = (last) => report({ ...problem, path: [...path, key] }, site, place, last)
        plant({ holder, key, value: holder[key], wasRead: false, refuse }, strays)
      }
    })
  }
  const caught = catching(name, site)
  return operation((value, place, run) => {
    try {
      return run.call.isStep ? value : watch(value, place, run)
    } catch (cause) {
      return caught(cause, place, run)
    }
  })
}
