/** Calls `make` on first use only. */
export const once = <A>(make: () => A): (() => A) => {
  let made: { readonly value: A } | undefined
  return () => (made ??= { value: make() }).value
}

interface Store<K, V> {
  get(key: K): V | undefined
  set(key: K, value: V): unknown
}

/** The entry of a Map or WeakMap, made if it is not there. */
export const entryOf = <K, V>(store: Store<K, V>, key: K, make: () => NoInfer<V>): V => {
  let value = store.get(key)
  if (value === undefined) store.set(key, (value = make()))
  return value
}

/** Remembers each result for as long as its argument lives. */
export const memo = <K extends object, V>(make: (key: K) => V): ((key: K) => V) => {
  const made = new WeakMap<K, V>()
  return (key) => entryOf(made, key, () => make(key))
}

/** Like `entryOf`, for keys that requests can choose: past 64 entries the oldest goes. */
export const boundedEntryOf = <K, V>(store: Map<K, V>, key: K, make: () => V): V => {
  const value = entryOf(store, key, make)
  if (store.size > 64) store.delete(store.keys().next().value as K)
  return value
}
