// The functions of `Registry`, untyped.
import * as E from '#fp-ts/Either'
import { verify, type Mapping } from '../mapping/mapping.js'
import { failed, faultsOf, type MappingErrors } from '../model/error.js'
import { checkOptions } from '../model/options.js'
import { ENTRIES, entriesOf, find, type Entry, type Holder } from './registry.js'

const holding = (entries: ReadonlyArray<Entry>): Holder => ({ [ENTRIES]: entries })

const verified = (search: () => unknown): E.Either<MappingErrors, Mapping> => {
  try {
    return verify(search() as Mapping)
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}

export const of = (...all: ReadonlyArray<unknown>): Holder => holding(all.map((mapping) => ({ mapping })))

export const add =
  (mapping: unknown, matcher?: unknown) =>
  (registry: unknown): Holder =>
    holding([...entriesOf(registry), { mapping, matcher }])

export const merge =
  (other: unknown) =>
  (registry: unknown): Holder =>
    holding([...new Set([...entriesOf(registry), ...entriesOf(other)])])

export const mappings = (registry: unknown): ReadonlyArray<unknown> => [
  ...new Set(entriesOf(registry).flatMap(({ mapping }) => (mapping === undefined ? [] : [mapping]))),
]

export const get =
  (source: unknown, target: unknown) =>
  (registry: unknown): E.Either<MappingErrors, Mapping> =>
    verified(() => find(registry, { source, target }))

type Runner = (registry: unknown, sides?: unknown) => Mapping['decode']

const runner =
  (method: 'map' | 'decode'): Runner =>
  (registry, sides) =>
  (value) => {
    const mapping = verified(() => find(registry, checkOptions(sides, ['source', 'target']), { value }))
    return E.isLeft(mapping) ? mapping : mapping.right[method](value)
  }

export const map: Runner = /* @__PURE__ */ runner('map')
export const decode: Runner = /* @__PURE__ */ runner('decode')
