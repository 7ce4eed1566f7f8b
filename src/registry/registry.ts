// Finds a mapping among many: by its two ends in constant time, or else by asking matchers in order.
import { isObject } from '../model/access.js'
import { definitionOf } from '../model/definition.js'
import { errorOf, Faulty, misused, settled, thrown, type Code } from '../model/error.js'
import { entryOf, memo } from '../model/memo.js'
import { isCodec, shapeOf } from '../model/shape/of.js'
import { isUnknown, outline, type Shape } from '../model/shape/shape.js'

export interface Entry {
  readonly mapping: unknown
  readonly matcher?: unknown
}

export const ENTRIES: unique symbol = /* @__PURE__ */ Symbol('entries')

export interface Holder {
  readonly [ENTRIES]: ReadonlyArray<Entry>
}

const isHolder = (value: unknown): value is Holder => isObject(value) && ENTRIES in value

/** What is no registry counts as one bad entry, which the first look-up reports. */
export const entriesOf = (registry: unknown): ReadonlyArray<Entry> => {
  try {
    if (isHolder(registry)) return registry[ENTRIES]
  } catch {
    // A proxy that throws is no registry either.
  }
  return [{ mapping: undefined }]
}

/** Stands for every target. */
const ANY = {}

/** What a side can be asked for by: its codec's shape, and then its class, if it has one. */
const identitiesOf = (shape: Shape): ReadonlyArray<object> => {
  const found = outline(shape)
  return found.kind === 'struct' && found.class ? [shape, found.class.prototype] : [shape]
}

const identityOf = (side: unknown): object => {
  if (typeof side === 'function' && isObject(side.prototype)) return side.prototype
  return isCodec(side) ? shapeOf(side) : misused('a codec or a class', side)
}

interface Guarded {
  readonly mapping: unknown
  readonly matcher: (value: unknown) => unknown
  /** Its target's class, or else its shape. */
  readonly target: unknown
}

interface Index {
  /** By source, then by target. A mapping that arrives twice, as through two merged modules, is there once. */
  readonly exact: Map<unknown, Map<object, Set<unknown>>>
  /** By target. */
  readonly guarded: Map<object, Array<Guarded>>
  /** The faults of mappings too broken to tell their ends. Any of them may be the one that was meant. */
  readonly faults: Faulty['faults']
}

const indexOf = /* @__PURE__ */ memo((registry: Holder): Index => {
  const exact: Index['exact'] = new Map()
  const guarded: Index['guarded'] = new Map()
  const faults: Array<Index['faults']> = []
  for (const { mapping, matcher } of registry[ENTRIES]) {
    const definition = definitionOf(mapping)
    const { source, target } = definition.ends()
    if (isUnknown(target)) faults.push(definition.plan().faults)
    const targets = [ANY, ...identitiesOf(target)]
    if (matcher === undefined) {
      for (const from of identitiesOf(source)) {
        const byTarget = entryOf(exact, from, () => new Map())
        for (const to of targets) entryOf(byTarget, to, () => new Set()).add(mapping)
      }
    } else {
      if (typeof matcher !== 'function') misused('a function as the matcher', matcher)
      const entry = { mapping, matcher: matcher as Guarded['matcher'], target: targets.at(-1) }
      for (const to of targets) entryOf(guarded, to, () => []).push(entry)
    }
  }
  return { exact, guarded, faults: faults.flat() }
})

const accepts = ({ matcher }: Guarded, value: unknown): unknown => {
  try {
    return settled(matcher(value))
  } catch (cause) {
    throw new Faulty(errorOf(thrown('a matcher', cause)))
  }
}

/** For each target, the first mapping whose matcher accepts the value. */
const matching = (entries: ReadonlyArray<Guarded>, value: unknown): ReadonlySet<unknown> => {
  const found = new Map<unknown, unknown>()
  for (const entry of entries) {
    if (!found.has(entry.target) && accepts(entry, value)) found.set(entry.target, entry.mapping)
  }
  return new Set(found.values())
}

const classOf = (value: unknown): unknown => {
  try {
    return isObject(value) ? Object.getPrototypeOf(value) : undefined
  } catch (cause) {
    throw new Faulty(errorOf(thrown('reading the input', cause)))
  }
}

export interface Query {
  readonly source?: unknown
  readonly target?: unknown
}

const nameOf = (side: unknown): string => {
  const { name } = side as { readonly name: string }
  return name.length > 60 ? `${name.slice(0, 57)}...` : name
}

const refusal = (code: Code, message: string): Faulty => new Faulty({ code, message, source: [] })

/** The one mapping for a query. Matchers are asked only if there is a value. Throws `Faulty` with the reason for none. */
export const find = (registry: unknown, { source, target }: Query, given?: { readonly value: unknown }): unknown => {
  const { exact, guarded, faults } = indexOf(isHolder(registry) ? registry : misused('a registry', registry))
  const to = given && target === undefined ? ANY : identityOf(target)
  const from = given && source === undefined ? classOf(given.value) : identityOf(source)
  const found = exact.get(from)?.get(to) ?? matching((given && guarded.get(to)) ?? [], given?.value)
  if (found.size === 1) return found.values().next().value
  const pair = `from ${source === undefined ? 'this value' : nameOf(source)}${to === ANY ? '' : ` to ${nameOf(target)}`}`
  if (found.size > 1) throw refusal('ambiguous', `the registry has ${found.size} mappings ${pair}`)
  throw faults.length > 0 ? new Faulty(...faults) : refusal('no_match', `the registry has no mapping ${pair}`)
}
