// A stand-in takes the place of a value that a function is not to use. It can be copied, and throws at any other use
// that an object can notice.
import { isObject } from '../model/access.js'

export const USED_STAND_IN: unique symbol = /* @__PURE__ */ Symbol('this field is not known')

const standIns = /* @__PURE__ */ new WeakSet<object>()
let uses = 0

const refuse = (): never => {
  uses++
  throw USED_STAND_IN
}

const TRAPS: ProxyHandler<object> = {
  get: refuse,
  has: refuse,
  ownKeys: refuse,
  getOwnPropertyDescriptor: refuse,
  getPrototypeOf: refuse,
  set: refuse,
  defineProperty: refuse,
  deleteProperty: refuse,
}

/** `Array.isArray` sees `blank`. */
export const standIn = (blank: object = {}): object => {
  const proxy = new Proxy(blank, TRAPS)
  standIns.add(proxy)
  return proxy
}

/** For where it does not matter which value is stood in for. */
export const STAND_IN: object = /* @__PURE__ */ standIn()

export const isStandIn = (value: unknown): boolean => isObject(value) && standIns.has(value)

/** How often a stand-in has thrown so far. A function may catch that, but cannot hide it here. */
export const usesOfStandIns = (): number => uses
