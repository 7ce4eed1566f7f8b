const isPlain = (value) =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value))

/** `codec.is`, but with a missing key taken as `undefined`, as io-ts's own `decode` takes it. */
export const satisfies = (codec, value) => {
  const { hasOwnProperty } = Object.prototype
  const lenient = (inner) => {
    if (Array.isArray(inner)) return Array.from(inner, lenient)
    if (inner instanceof Set) return new Set([...inner].map(lenient))
    if (inner instanceof Map) return new Map([...inner].map(([key, item]) => [key, lenient(item)]))
    if (!isPlain(inner)) return inner
    const copy = Object.fromEntries(Object.entries(inner).map(([key, item]) => [key, lenient(item)]))
    const present = { value: undefined, configurable: true }
    return new Proxy(copy, {
      getOwnPropertyDescriptor: (object, key) =>
        hasOwnProperty.call(object, key) ? Reflect.getOwnPropertyDescriptor(object, key) : present,
    })
  }
  // An object of any class may stand at the root, when it is the existing target of `into`.
  return (
    codec.is(lenient(value)) ||
    (!isPlain(value) && !Array.isArray(value) && value instanceof Object && codec.is(lenient({ ...value })))
  )
}
