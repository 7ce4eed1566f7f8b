import {
  createMap,
  createMapper,
  defaultStrategyInitializerOptions,
  forMember,
  mapFrom,
  mapWith,
} from '@automapper/core'
import { tables } from '../members.js'

// Every member is configured, so the strategy has no metadata to find.
const mapper = createMapper({
  strategyInitializer: (owner) => ({
    ...defaultStrategyInitializerOptions,
    mapper: owner,
    destinationConstructor: () => ({}),
    applyMetadata: () => ({}),
    retrieveMetadata: () => new Map(),
  }),
})

const mapOf = (table) => {
  const [source, target] = ['source', 'target'].map((side) => `${side} ${Object.keys(table)}`)
  const members = Object.entries(table).map(([key, member]) => {
    const [name, inner] = [member].flat()
    const read = typeof member === 'function' ? member : (raw) => raw[name]
    return forMember((made) => made[key], inner ? mapWith(...mapOf(inner).reverse(), read) : mapFrom(read))
  })
  createMap(mapper, source, target, ...members)
  return [source, target]
}

export const [flat, issue, order] = tables.map(mapOf).map(
  ([source, target]) =>
    (input) =>
      mapper.map(input, source, target),
)
export const valueOf = (result) => result
