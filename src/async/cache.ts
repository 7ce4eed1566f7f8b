// The cache that comes with the package.
import { fresh } from '../model/access.js'
import { misused } from '../model/error.js'
import { once } from '../model/memo.js'
import { checkCount, keepOptions } from '../model/options.js'
import type { Cache, MemoryCache } from './types.js'

interface Kept {
  readonly value: unknown
  readonly expires: number
}

const bounds = /* @__PURE__ */ new WeakMap<Cache, () => unknown>()

/** Throws `Faulty` for one of our caches whose bounds make no sense. */
export const checkBounds = (cache: Cache): void => void bounds.get(cache)?.()

export const isOurs = (cache: Cache): boolean => bounds.has(cache)

export const cache = (options?: unknown): MemoryCache => {
  const read = keepOptions(options, ['maxSize', 'maxAge'])
  const limits = once(() => {
    const { maxSize, maxAge = 60_000 } = read()
    return {
      maxSize: checkCount(maxSize, 'maxSize') ?? 1000,
      maxAge: typeof maxAge === 'number' && maxAge > 0 ? maxAge : misused('milliseconds above 0 as maxAge', maxAge),
    }
  })
  // In the order of their last use. Values are copied in and out, so that no result shares a Date with the cache.
  const entries = new Map<string, Kept>()
  const made: MemoryCache = {
    get: (key) => {
      const kept = entries.get(key)
      entries.delete(key)
      if (!kept || kept.expires <= performance.now()) return undefined
      entries.set(key, kept)
      return fresh(kept.value)
    },
    set: (key, value) => {
      entries.delete(key)
      try {
        const { maxSize, maxAge } = limits()
        entries.set(key, { value: fresh(value), expires: performance.now() + maxAge })
        if (entries.size > maxSize) entries.delete(entries.keys().next().value as string)
      } catch {
        // A value that cannot be copied is not kept, and bad bounds are the fault of the mapping that uses the cache.
      }
    },
    clear: () => entries.clear(),
  }
  bounds.set(made, limits)
  return made
}
