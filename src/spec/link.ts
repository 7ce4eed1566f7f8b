// Builds every mapping of a document, joined to those that it names: in itself, in the environment, and in other files.
import { definitionOf, emptyPlan } from '../model/definition.js'
import { Faulty } from '../model/error.js'
import { entryOf, once } from '../model/memo.js'
import { suggest } from '../model/names.js'
import type { Definition } from '../model/plan.js'
import { UNKNOWN, type Shape } from '../model/shape/shape.js'
import { extend } from '../plan/steps.js'
import { faultsIn, faultsOfRun } from '../plan/verify.js'
import { chooseUnit, contentsOf, isFileName, unitInFile, unitInPlace, type Catalogue } from './catalogue.js'
import type { Names } from './env.js'
import { reach, TOO_TALL } from './graph.js'
import { LIMITS } from './limits.js'
import { buildUnit } from './mapping.js'
import { textOf, type Document, type Faults, type Node } from './node.js'
import { attempt, type Built, type Reader, type Unit } from './unit.js'

export interface Linked {
  readonly units: ReadonlyArray<Unit>
  readonly chosen: Unit | undefined
  /** The mappings of the environment that are used. */
  readonly foreign: ReadonlySet<Definition>
}

interface Linker extends Catalogue {
  readonly names: Names
  readonly foreign: Set<Definition>
  /** The units whose routes are being read, outermost first. */
  readonly building: Array<Unit>
  /** The units whose plans are being worked out. */
  readonly resolving: Set<Unit>
  readonly deferred: Map<Unit, Definition>
}

const isBuilt = (found: Unit | Built): found is Built => 'definition' in found

const neighboursOf = (linker: Linker, { document }: Unit): ReadonlyMap<string, Unit | undefined> =>
  contentsOf(linker, document)?.named ?? new Map()

const mappingInEnv = ({ faults, names, foreign }: Linker, { unit }: Reader, name: Node): Built | undefined =>
  attempt(faults, name, () => {
    const mapping = names.mappings.get(textOf(name))
    const definition = definitionOf(mapping)
    const plan = definition.plan()
    if (faultsIn(plan).length > 0) throw new Faulty(...faultsIn(plan))
    if (faultsOfRun(plan, false).length > 0) unit.waits.push(name)
    foreign.add(definition)
    return { definition, sides: extend(mapping).sides() }
  })

const findMapping = (linker: Linker, reader: Reader, node: Node): Unit | Built | undefined => {
  const { faults, names } = linker
  if (faults.isFull) return undefined
  const name = textOf(node)
  if (isFileName(name)) return unitInFile(linker, reader.unit.document, node)
  const neighbours = neighboursOf(linker, reader.unit)
  if (neighbours.has(name)) return neighbours.get(name)
  if (names.mappings.has(name)) return mappingInEnv(linker, reader, node)
  const looksLikeFile = /\.(?:ya?ml|json)/i.test(name)
  const advice = looksLikeFile ? '; start the name of a file with "./"' : suggest(name, reader.mappingNames())
  return faults.add(node, `there is no mapping ${JSON.stringify(name)}${advice}`)
}

/** Routes can be copied only from a finished mapping, so it is built now. */
const mappingToCopy = (linker: Linker, reader: Reader, node: Node): Built | undefined => {
  const { faults, building } = linker
  const other =
    node.type === 'object'
      ? unitInPlace(linker, reader.unit.document, node, undefined)
      : findMapping(linker, reader, node)
  if (!other || isBuilt(other)) return other
  if (building.includes(other)) {
    const circle = [...building.slice(building.indexOf(other)), other].map(({ name }) => name).join(' -> ')
    return faults.add(node, `"extends" and "include" go round in a circle: ${circle}`)
  }
  if (building.length > LIMITS.depth) return faults.add(node, TOO_TALL, 'too_deep')
  reader.unit.uses.push({ unit: other, copied: true })
  return buildOnce(linker, other)
}

/**
 * A unit's definition, before the unit is built. A mapping with no target codec asks those that it runs what they give.
 * One of them may extend it, and so cannot be resolved first: until then, it gives what its own codec says, or anything.
 */
const deferredDefinition = (linker: Linker, unit: Unit): Definition =>
  entryOf(linker.deferred, unit, () => ({
    lazy: true,
    ends: () => buildOnce(linker, unit).definition.ends(),
    plan: () => {
      const { definition, sides } = buildOnce(linker, unit)
      const isEarly = [...linker.resolving].some((one) => reach(unit).has(one))
      return isEarly ? emptyPlan(sides.source, sides.target ?? UNKNOWN) : definition.plan()
    },
  }))

const mappingToCall = (linker: Linker, reader: Reader, node: Node, given?: Shape): Definition | undefined => {
  const { unit } = reader
  const isInPlace = node.type === 'object'
  const other = isInPlace ? unitInPlace(linker, unit.document, node, given) : findMapping(linker, reader, node)
  if (!other || isBuilt(other)) return other?.definition
  unit.uses.push({ unit: other, copied: false })
  return deferredDefinition(linker, other)
}

const readerOf = (linker: Linker, unit: Unit): Reader => {
  const { names, faults } = linker
  const neighbours = neighboursOf(linker, unit)
  const reader: Reader = {
    unit,
    names,
    faults,
    mappingNames: once(() => [...neighbours.keys(), ...names.mappings.keys()]),
    isLocal: (name) => neighbours.has(name) || isFileName(name),
    copied: (node) => mappingToCopy(linker, reader, node),
    called: (node, given) => mappingToCall(linker, reader, node, given),
  }
  return reader
}

/** The same definition, whose unit is among `resolving` while its plan is worked out. */
const markedWhileResolving = ({ resolving }: Linker, unit: Unit, definition: Definition): Definition => ({
  ...definition,
  plan: () => {
    if (resolving.has(unit)) return definition.plan()
    resolving.add(unit)
    const plan = definition.plan()
    resolving.delete(unit)
    return plan
  },
})

const buildOnce = (linker: Linker, unit: Unit): Built => {
  if (unit.built) return unit.built
  linker.building.push(unit)
  const { sides, definition } = buildUnit(readerOf(linker, unit))
  linker.building.pop()
  unit.built = { sides, definition: markedWhileResolving(linker, unit, definition) }
  return unit.built
}

export const link = (document: Document, name: string | undefined, names: Names, faults: Faults): Linked => {
  const linker: Linker = {
    names,
    faults,
    units: [],
    contents: new Map(),
    foreign: new Set(),
    building: [],
    resolving: new Set(),
    deferred: new Map(),
  }
  const chosen = chooseUnit(linker, document, name)
  // Building a unit may add more to the list.
  for (const unit of linker.units) buildOnce(linker, unit)
  return { units: linker.units, chosen, foreign: linker.foreign }
}
