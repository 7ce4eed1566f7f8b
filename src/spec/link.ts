// Finds the mappings that a document names: in itself, in the environment, and in other files.
import { definitionOf, emptyPlan } from '../model/definition.js'
import { Faulty } from '../model/error.js'
import { memo, once } from '../model/memo.js'
import { suggest } from '../model/names.js'
import type { Definition } from '../model/plan.js'
import { UNKNOWN, type Shape } from '../model/shape/shape.js'
import { extend } from '../plan/steps.js'
import { faultsIn, faultsOfRun } from '../plan/verify.js'
import { conform } from './conform.js'
import { reach, TOO_TALL } from './graph.js'
import { LIMITS } from './limits.js'
import { buildUnit } from './mapping.js'
import { faultAt, keyOf, textOf, type Document, type Node, type Place } from './node.js'
import { FILE, MAPPING, MAPPING_KEYS } from './schema.js'
import { attempt, type Built, type Reader, type Unit } from './unit.js'

/** The mappings of one document. A name whose mapping is malformed has no unit. */
interface Contents {
  readonly root: Node
  readonly main: Unit | undefined
  readonly named: ReadonlyMap<string, Unit | undefined>
}

export interface Linked {
  readonly units: ReadonlyArray<Unit>
  readonly chosen: Unit | undefined
  /** The mappings of the environment that are used. */
  readonly foreign: ReadonlySet<Definition>
}

const isFileName = (name: string): boolean => /^\.\.?\//.test(name)

/** A later version may mean anything by its keys, so nothing else is said of it. */
const objectionToVersion = ({ type, entries }: Node): readonly [Node, string] | undefined => {
  const version = type === 'object' ? entries.get('version') : undefined
  if (version?.type !== 'number' || version.scalar === 1) return undefined
  return [version, `this release of routelens reads version 1 of the format, not version ${textOf(version)}`]
}

export const link = (
  first: Document,
  name: string | undefined,
  tools: Pick<Reader, 'names' | 'dates' | 'faults'>,
): Linked => {
  const { names, faults } = tools
  const units: Array<Unit> = []
  const homes = new Map<Unit, Document>()
  const contents = new Map<Document, Contents | undefined>()
  const foreign = new Set<Definition>()
  const building: Array<Unit> = []

  const unitOf = (document: Document, title: string, node: Node, given?: Shape): Unit => {
    const unit: Unit = { name: title, node, given, uses: [], writes: [], waits: [], routes: 0 }
    if (units.push(unit) > LIMITS.mappings) {
      throw new Faulty(faultAt(node, `there are more than ${LIMITS.mappings} mappings`, 'too_large'))
    }
    homes.set(unit, document)
    return unit
  }

  const read = (document: Document): Contents | undefined => {
    const { root } = document
    const objection = root && objectionToVersion(root)
    if (objection) return faults.add(...objection)
    for (const error of document.faults) faults.keep(error)
    if (root?.type === 'object' && !root.entries.has('version'))
      faults.add(root, 'needs the key "version"; start with "version: 1"')
    const node = root && conform(root, { ...FILE, required: [] }, faults)
    if (!node) return undefined
    const named = new Map<string, Unit | undefined>()
    for (const [key, written] of node.entries.get('mappings')?.entries ?? []) {
      if (isFileName(key)) faults.add(keyOf(written), 'a name that starts with "./" or "../" is that of a file')
      const mapping = conform(written, MAPPING, faults)
      named.set(key, mapping && unitOf(document, key, { ...mapping, position: written.key }))
    }
    const hasMain = node.isDamaged || Object.keys(MAPPING_KEYS).some((key) => node.entries.has(key))
    return { root: node, named, main: hasMain ? unitOf(document, node.position?.file ?? 'the file', node) : undefined }
  }
  const contentsOf = (document: Document): Contents | undefined => {
    if (!contents.has(document)) contents.set(document, read(document))
    return contents.get(document)
  }

  const choose = (document: Document, wanted: string | undefined, place?: Place): Unit | undefined => {
    const found = contentsOf(document)
    if (!found) return undefined
    const [at, known] = [place ?? found.root.entries.get('mappings') ?? found.root, [...found.named.keys()]]
    if (wanted !== undefined) {
      if (found.named.has(wanted)) return found.named.get(wanted)
      return faults.add(at, `the file has no mapping ${JSON.stringify(wanted)}${suggest(wanted, known)}`)
    }
    if (found.main) return found.main
    if (known.length === 0) return faults.add(at, 'the file has no mapping; give it "routes"')
    const listed = known.slice(0, 12).map((key) => JSON.stringify(key))
    const how = place ? 'after a "#"' : 'in the option "mapping"'
    return faults.add(at, `the file has named mappings only; name one ${how}: ${listed.join(', ')}`)
  }

  const inFile = (document: Document, node: Node): Unit | undefined => {
    const [, path = '', wanted] = /^(.*?\.(?:ya?ml|json))(?:#(.*))?$/is.exec(textOf(node)) ?? []
    if (!path) return faults.add(node, 'the name of a mapping file ends in .yaml, .yml or .json')
    const other = document.open?.(path) ?? 'only SpecFile follows references to other files; or put the mapping in env'
    return typeof other === 'string' ? faults.add(node, other) : choose(other, wanted, node)
  }

  const inEnv = (unit: Unit, node: Node): Built | undefined =>
    attempt(faults, node, () => {
      const mapping = names.mappings.get(textOf(node))
      const definition = definitionOf(mapping)
      const plan = definition.plan()
      if (faultsIn(plan).length > 0) throw new Faulty(...faultsIn(plan))
      if (faultsOfRun(plan, false).length > 0) unit.waits.push(node)
      foreign.add(definition)
      return { definition, sides: extend(mapping).sides() }
    })

  const readerOf = (unit: Unit, document: Document): Reader => {
    const named = contentsOf(document)?.named ?? new Map<string, undefined>()
    const mappingNames = once(() => [...named.keys(), ...names.mappings.keys()])
    const find = (node: Node): Unit | Built | undefined => {
      const wanted = textOf(node)
      if (faults.isFull) return undefined
      if (isFileName(wanted)) return inFile(document, node)
      if (named.has(wanted)) return named.get(wanted)
      if (names.mappings.has(wanted)) return inEnv(unit, node)
      const advice = /\.(?:ya?ml|json)/i.test(wanted)
        ? '; start the name of a file with "./"'
        : suggest(wanted, mappingNames())
      return faults.add(node, `there is no mapping ${JSON.stringify(wanted)}${advice}`)
    }
    const inline = (node: Node, given?: Shape): Unit | undefined => {
      const mapping = conform(node, MAPPING, faults)
      return mapping && unitOf(document, 'a nested mapping', mapping, given)
    }
    return {
      ...tools,
      unit,
      mappingNames,
      isLocal: (wanted) => named.has(wanted) || isFileName(wanted),
      copied: (node) => {
        const other = find(node)
        if (!other || 'definition' in other) return other
        if (building.includes(other)) {
          const circle = [...building.slice(building.indexOf(other)), other].map((one) => one.name).join(' -> ')
          return faults.add(node, `"extends" and "include" go round in a circle: ${circle}`)
        }
        if (building.length > LIMITS.depth) return faults.add(node, TOO_TALL, 'too_deep')
        unit.uses.push({ unit: other, copied: true })
        return built(other)
      },
      called: (node, given) => {
        const other = node.type === 'object' ? inline(node, given) : find(node)
        if (!other || 'definition' in other) return other?.definition
        unit.uses.push({ unit: other, copied: false })
        return later(other)
      },
    }
  }

  const resolving = new Set<Unit>()

  /**
   * A mapping with no target codec asks those that it runs what they give. One of them may extend it, and so cannot be
   * resolved first: until then, it gives what its own codec says, or anything.
   */
  const later = memo((unit: Unit): Definition => ({
    lazy: true,
    ends: () => built(unit).definition.ends(),
    plan: () => {
      const { definition, sides } = built(unit)
      const isEarly = [...resolving].some((one) => reach(unit).has(one))
      return isEarly ? emptyPlan(sides.source, sides.target ?? UNKNOWN) : definition.plan()
    },
  }))

  const watched = (unit: Unit, definition: Definition): Definition => ({
    ...definition,
    plan: () => {
      if (resolving.has(unit)) return definition.plan()
      resolving.add(unit)
      const plan = definition.plan()
      resolving.delete(unit)
      return plan
    },
  })

  const built = (unit: Unit): Built => {
    if (unit.built) return unit.built
    building.push(unit)
    const { sides, definition } = buildUnit(readerOf(unit, homes.get(unit) ?? first))
    const made = { sides, definition: watched(unit, definition) }
    building.pop()
    return (unit.built = made)
  }

  const chosen = choose(first, name)
  // The list grows as other files and nested mappings are met.
  for (const unit of units) built(unit)
  return { units, chosen, foreign }
}
