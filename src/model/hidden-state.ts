// What an instance holds beyond its own keys. JavaScript cannot list that, so it is told by what the class shows of it.
import { isPlain, type Bag } from './access.js'
import { memo } from './memo.js'

interface Members {
  readonly getters: ReadonlyArray<string>
  readonly hasMethods: boolean
  /** The names of the `#fields` that the code of its classes mentions. */
  readonly privates: ReadonlyArray<string>
}

const PRIVATE_FIELD = /\bthis\.#([\p{ID_Continue}$]+)(?![\p{ID_Continue}$(])/gu

const membersOf: (prototype: object) => Members = /* @__PURE__ */ memo((prototype: object): Members => {
  const parent = Object.getPrototypeOf(prototype) as object | null
  // This is `Object.prototype`, of whichever realm.
  if (parent === null) return { getters: [], hasMethods: false, privates: [] }
  const inherited = membersOf(parent)
  const { constructor, ...members } = Object.getOwnPropertyDescriptors(prototype as Bag)
  const type: unknown = (constructor as PropertyDescriptor | undefined)?.value
  const code = typeof type === 'function' ? Function.prototype.toString.call(type) : ''
  const declared = Array.from(code.matchAll(PRIVATE_FIELD), ([, name = '']) => name)
  return {
    getters: [...Object.keys(members).filter((key) => members[key]?.get), ...inherited.getters],
    hasMethods: inherited.hasMethods || Object.values(members).some(({ value }) => typeof value === 'function'),
    privates: [...declared, ...inherited.privates],
  }
})

const membersOfInstance = (instance: object): Members => membersOf(Object.getPrototypeOf(instance) as object)

/** A getter that only derives its value from the own keys works as well on a copy of them. */
const readsHiddenState = (instance: Bag, copy: Bag, getter: string): boolean => {
  let value: unknown
  try {
    value = instance[getter]
  } catch {
    return false
  }
  try {
    const other = copy[getter]
    if (typeof value === 'object' && value !== null) return other == null
    // One that reads the clock differs from itself as well.
    return !Object.is(value, other) && Object.is(value, instance[getter])
  } catch {
    return true
  }
}

/** Whether an object has state that its own enumerable keys do not show. */
export const hidesState = (object: object): boolean => {
  if (isPlain(object)) return false
  const { getters, hasMethods, privates } = membersOfInstance(object)
  if (privates.length > 0) return true
  if (Object.keys(object).length === 0) {
    return hasMethods || getters.length > 0 || Object.getOwnPropertyNames(object).length > 0
  }
  if (getters.length === 0) return false
  const copy = Object.setPrototypeOf({ ...object }, Object.getPrototypeOf(object) as object) as Bag
  return getters.some((getter) => readsHiddenState(object as Bag, copy, getter))
}

/** All that can be read of an instance without calling a method: its own properties and its getters. */
export const readableKeysOf = (instance: object): ReadonlyArray<string> => [
  ...new Set([...Object.getOwnPropertyNames(instance), ...membersOfInstance(instance).getters]),
]

/** Whether `readableKeysOf` shows all of an instance's hidden state, as far as can be told. */
export const showsHiddenState = (instance: object): boolean => {
  const keys = readableKeysOf(instance)
  return keys.length > 0 && membersOfInstance(instance).privates.every((name) => keys.includes(name))
}
