// Data that a program has made or parsed -> document. It is copied, so that later changes to it change no mapping.
import { isArray, isPlain } from '../model/access.js'
import { Faulty, faultsOf, kindOf } from '../model/error.js'
import type { Path } from '../model/path.js'
import { isDate } from '../model/shape/shape.js'
import { LIMITS, TOO_DEEP, TOO_MANY } from './limits.js'
import { faultAt, Faults, nodeAt, scalarAt, type Document, type Node } from './node.js'

const isScalar = (value: unknown): boolean =>
  value === null || Number.isFinite(value) || ['string', 'boolean', 'bigint'].includes(typeof value)

export const parseObject = (root: unknown): Document => {
  const faults = new Faults()
  const open = new Set<unknown>()
  let values = 0
  const convert = (value: unknown, path: Path): Node => {
    const place = { path }
    if (++values > LIMITS.values) throw new Faulty(faultAt({ path: [] }, `the definition ${TOO_MANY}`, 'too_large'))
    if (path.length > LIMITS.depth) throw new Faulty(faultAt(place, TOO_DEEP, 'too_deep'))
    if (open.has(value)) throw new Faulty(faultAt(place, 'refers to an object that contains it', 'cycle'))
    if (isScalar(value)) return scalarAt(place, value)
    if (isDate(value)) return scalarAt(place, new Date(value))
    if (!isArray(value) && !isPlain(value)) {
      faults.add(place, `expected plain data, received ${kindOf(value) === 'object' ? 'an instance' : kindOf(value)}`)
      return nodeAt(place, 'broken')
    }
    open.add(value)
    const node = isArray(value)
      ? nodeAt(place, 'array', { items: Array.from(value, (item, index) => convert(item, [...path, index])) })
      : nodeAt(place, 'object', {
          entries: new Map(
            Object.entries(value).flatMap(([key, item]) =>
              item === undefined ? [] : [[key, convert(item, [...path, key])] as const],
            ),
          ),
        })
    open.delete(value)
    return node
  }
  try {
    return { root: convert(root, []), faults: faults.list() }
  } catch (cause) {
    return { faults: faultsOf(cause) }
  }
}
