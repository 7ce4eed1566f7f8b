// Which mappings the documents hold, and which one a name or a reference to a file means. Nothing is built here.
import { Faulty } from '../model/error.js'
import { suggest } from '../model/names.js'
import type { Shape } from '../model/shape/shape.js'
import { conform } from './conform.js'
import { LIMITS } from './limits.js'
import { faultAt, keyOf, textOf, type Document, type Faults, type Node, type Place } from './node.js'
import { FILE, MAPPING, MAPPING_KEYS } from './schema.js'
import type { Unit } from './unit.js'

/** The mappings of one document. A name whose mapping is malformed has no unit. */
interface Contents {
  readonly root: Node
  readonly main: Unit | undefined
  readonly named: ReadonlyMap<string, Unit | undefined>
}

export interface Catalogue {
  readonly faults: Faults
  /** Grows as other files and nested mappings are met. */
  readonly units: Array<Unit>
  readonly contents: Map<Document, Contents | undefined>
}

export const isFileName = (name: string): boolean => /^\.\.?\//.test(name)

const addUnit = ({ units }: Catalogue, document: Document, name: string, node: Node, given?: Shape): Unit => {
  const unit: Unit = { name, document, node, given, uses: [], writes: [], waits: [], routes: 0 }
  if (units.push(unit) <= LIMITS.mappings) return unit
  throw new Faulty(faultAt(node, `there are more than ${LIMITS.mappings} mappings`, 'too_large'))
}

/** The top of a document, without the keys that are at fault. */
const checkedRoot = ({ root, faults: found }: Document, faults: Faults): Node | undefined => {
  const version = root?.entries.get('version')
  // A later version may mean anything by its keys, so nothing else is said of it.
  if (version?.type === 'number' && version.scalar !== 1) {
    const message = `this release of routelens reads version 1 of the format, not version ${textOf(version)}`
    return faults.add(version, message)
  }
  for (const error of found) faults.keep(error)
  if (root?.type === 'object' && !version) faults.add(root, 'needs the key "version"; start with "version: 1"')
  return root && conform(root, { ...FILE, required: [] }, faults)
}

const readContents = (catalogue: Catalogue, document: Document): Contents | undefined => {
  const { faults } = catalogue
  const root = checkedRoot(document, faults)
  if (!root) return undefined
  const named = new Map<string, Unit | undefined>()
  for (const [key, written] of root.entries.get('mappings')?.entries ?? []) {
    if (isFileName(key)) faults.add(keyOf(written), 'a name that starts with "./" or "../" is that of a file')
    const mapping = conform(written, MAPPING, faults)
    named.set(key, mapping && addUnit(catalogue, document, key, { ...mapping, position: written.key }))
  }
  const hasMain = root.isDamaged || Object.keys(MAPPING_KEYS).some((key) => root.entries.has(key))
  const main = hasMain ? addUnit(catalogue, document, root.position?.file ?? 'the file', root) : undefined
  return { root, named, main }
}

export const contentsOf = (catalogue: Catalogue, document: Document): Contents | undefined => {
  const { contents } = catalogue
  if (!contents.has(document)) contents.set(document, readContents(catalogue, document))
  return contents.get(document)
}

/** A document's mapping of that name, or with no name the one at its top. `reference` is where another file asks for it. */
export const chooseUnit = (
  catalogue: Catalogue,
  document: Document,
  name: string | undefined,
  reference?: Place,
): Unit | undefined => {
  const contents = contentsOf(catalogue, document)
  if (!contents) return undefined
  const { root, main, named } = contents
  const refuse = (message: string): undefined =>
    catalogue.faults.add(reference ?? root.entries.get('mappings') ?? root, message)
  const known = [...named.keys()]
  if (name !== undefined) {
    if (named.has(name)) return named.get(name)
    return refuse(`the file has no mapping ${JSON.stringify(name)}${suggest(name, known)}`)
  }
  if (main) return main
  if (known.length === 0) return refuse('the file has no mapping; give it "routes"')
  const listed = known.slice(0, 12).map((key) => JSON.stringify(key))
  const how = reference ? 'after a "#"' : 'in the option "mapping"'
  return refuse(`the file has named mappings only; name one ${how}: ${listed.join(', ')}`)
}

/** The mapping that a reference such as `./common.yaml#address` means. */
export const unitInFile = (catalogue: Catalogue, from: Document, reference: Node): Unit | undefined => {
  const { faults } = catalogue
  const [, path = '', name] = /^(.*?\.(?:ya?ml|json))(?:#(.*))?$/is.exec(textOf(reference)) ?? []
  if (!path) return faults.add(reference, 'the name of a mapping file ends in .yaml, .yml or .json')
  const other = from.open?.(path) ?? 'only SpecFile follows references to other files; or put the mapping in env'
  return typeof other === 'string' ? faults.add(reference, other) : chooseUnit(catalogue, other, name, reference)
}

/** A mapping that is written where it is used, and is given values of the shape `given` there. */
export const unitInPlace = (catalogue: Catalogue, document: Document, node: Node, given?: Shape): Unit | undefined => {
  const mapping = conform(node, MAPPING, catalogue.faults)
  return mapping && addUnit(catalogue, document, 'a nested mapping', mapping, given)
}
