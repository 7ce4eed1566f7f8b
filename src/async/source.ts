// Sources as data. Their options are read, and refused, when a mapping that uses them resolves.
import { isObject, type Bag } from '../model/access.js'
import { define, emptyPlan } from '../model/definition.js'
import { misused } from '../model/error.js'
import { once } from '../model/memo.js'
import { checkCount, checkFunction, keepOptions } from '../model/options.js'
import type { Definition } from '../model/plan.js'
import { shapeOf } from '../model/shape/of.js'
import { ABSENT, union, type Shape } from '../model/shape/shape.js'
import { checkBounds } from './cache.js'
import { CALL_OPTIONS, delayOf, optionalFunctionOf } from './options.js'
import type { Cache, Loading } from './types.js'

/** A user's function that is called and waited for. */
export interface Callable {
  readonly name: string
  readonly load: (key: unknown, loading: Loading) => unknown
  readonly timeout: number | undefined
  readonly concurrency: number | undefined
}

interface Keyed {
  readonly name: string
  /** What a key must be, where the user has said. */
  readonly keys: ReadonlyArray<Shape>
  /** What a load gives when it succeeds. */
  readonly gives: Shape
}

export interface Direct extends Keyed, Callable {
  readonly kind: 'single' | 'batch'
  readonly maxBatchSize: number
  /** Its source is the codec of what is loaded. */
  readonly reader: Definition
  readonly cache: Cache | undefined
  readonly cacheScope: ((context: unknown) => unknown) | undefined
}

export interface Fallback extends Keyed {
  readonly kind: 'fallback'
  readonly first: Source
  readonly second: Source
  readonly isBad: ((value: unknown) => unknown) | undefined
}

export type Source = Direct | Fallback

/** The function of an async check point. */
export interface Asking extends Callable {
  readonly kind: 'check'
}

const sources = /* @__PURE__ */ new WeakMap<object, () => Source>()

const handleOf = (read: () => Source): object => {
  const handle = {}
  sources.set(handle, once(read))
  return handle
}

/** Throws `Faulty` for anything but a source with sound options. */
export const sourceOf = (value: unknown): Source =>
  (isObject(value) && sources.get(value)?.()) || misused('a source from A.source, A.batchSource or A.fallback', value)

export const callableOf = ({ name, load, timeout, concurrency }: Bag): Callable => ({
  name: typeof name === 'string' && name !== '' ? name : misused('text as the name', name),
  load: checkFunction(load, `the work of ${String(name)}`),
  timeout: delayOf(timeout, 'timeout'),
  concurrency: checkCount(concurrency, 'concurrency'),
})

const cacheOf = (value: unknown): Cache | undefined => {
  if (value === undefined) return value
  if (!isObject(value) || typeof value['get'] !== 'function' || typeof value['set'] !== 'function')
    return misused('an object with get and set as the cache', value)
  const cache = value as unknown as Cache
  checkBounds(cache)
  return cache
}

const SOURCE_OPTIONS = [...CALL_OPTIONS, 'load', 'codec', 'key', 'cache', 'cacheScope']

const direct = (kind: Direct['kind'], given: unknown): object => {
  const read = keepOptions(given, kind === 'batch' ? [...SOURCE_OPTIONS, 'maxBatchSize'] : SOURCE_OPTIONS)
  return handleOf((): Direct => {
    const options = read()
    const callable = callableOf(options)
    const shape = shapeOf(options['codec'])
    return {
      ...callable,
      kind,
      keys: options['key'] === undefined ? [] : [shapeOf(options['key'])],
      gives: kind === 'batch' ? union([shape, ABSENT]) : shape,
      maxBatchSize: kind === 'batch' ? (checkCount(options['maxBatchSize'], 'maxBatchSize') ?? Infinity) : 1,
      reader: define(() => emptyPlan(shape)),
      cache: cacheOf(options['cache']),
      cacheScope: optionalFunctionOf(options['cacheScope'], 'cacheScope'),
    }
  })
}

export const source = (options: unknown): object => direct('single', options)

export const batchSource = (options: unknown): object => direct('batch', options)

export const fallback = (next: unknown, options?: unknown): ((source: unknown) => object) => {
  const read = keepOptions(options, ['isBad'])
  return (preferred) =>
    handleOf((): Fallback => {
      const [first, second] = [sourceOf(preferred), sourceOf(next)]
      return {
        kind: 'fallback',
        name: `${first.name} or ${second.name}`,
        keys: [...new Set([...first.keys, ...second.keys])],
        gives: union([first.gives, second.gives]),
        first,
        second,
        isBad: optionalFunctionOf(read()['isBad'], 'isBad'),
      }
    })
}
