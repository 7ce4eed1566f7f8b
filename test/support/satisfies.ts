const isPlain = (value) =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value))

/** `codec.is`, but with a missing key taken as `undefined`, as io-ts's own `decode` takes it. */
const isLeniently = (codec, value, asFields) => {
  const { hasOwnProperty } = Object.prototype
  const lenient = (inner) => {
    if (Array.isArray(inner)) return Array.from(inner, lenient)
    if (asFields && inner instanceof Object && !isPlain(inner)) return lenient({ ...inner })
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
  return codec.is(lenient(value))
}

/** io-ts takes an object of any class for one with fields, and `into` leaves such an object in the existing target. */
export const satisfies = (codec, value) => isLeniently(codec, value, false) || isLeniently(codec, value, true)
