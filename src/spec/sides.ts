// The `source` and `target` of a mapping: a codec in the environment, a JSON Schema in place, or one in another file.
import { codecOfSchema } from '../json-schema/codec.js'
import { readSchema, type SchemaDocument } from '../json-schema/read.js'
import type { Matches } from '../json-schema/schema.js'
import { formatsWith } from '../json-schema/to-codec.js'
import { entryOf, memo } from '../model/memo.js'
import { suggest } from '../model/names.js'
import { startsWith, type Path } from '../model/path.js'
import { shapeOf } from '../model/shape/of.js'
import type { Shape } from '../model/shape/shape.js'
import { OUT_OF_STEPS } from './budget.js'
import { isFileName } from './catalogue.js'
import { dataOf, textOf, type Document, type Faults, type Node } from './node.js'
import { boundedMatcher } from './regexp/regexp.js'
import { attempt, type Reader } from './unit.js'

const dataIn = memo((root: Node) => ({ data: dataOf(root) }))

/** The node at a path, or the last one on the way to it. */
const nodeUnder = (root: Node, path: Path): Node =>
  path.reduce((node, key) => (typeof key === 'number' ? node.items[key] : node.entries.get(key)) ?? node, root)

/** Reads schemas from the nodes of documents, and reports each fault where it is written. */
const schemasOver = (faults: Faults, onFault: () => void): ((document: Document, root: Node) => SchemaDocument) => {
  const known = new Map<Node, SchemaDocument>()
  const open = (from: Document, file: string): SchemaDocument | string => {
    if (!/\.(?:ya?ml|json)$/i.test(file)) return 'the name of a file with schemas ends in .yaml, .yml or .json'
    const other = from.open?.(file) ?? 'only SpecFile follows references to other files; or write the schema in place'
    if (typeof other === 'string') return other
    if (other.root) return documentAt(other, other.root)
    for (const error of other.faults) faults.keep(error)
    return `${JSON.stringify(file)} cannot be read`
  }
  const documentAt = (document: Document, root: Node): SchemaDocument =>
    entryOf(known, root, () => ({
      root: dataIn(root).data,
      open: (file) => open(document, file),
      report: (path, message) => {
        const node = nodeUnder(root, path)
        if (node.type !== 'broken') faults.add(node, message)
        onFault()
      },
      // A large API description may have slips in parts that no mapping uses.
      onUse: (path) => {
        const used = nodeUnder(root, path).path
        for (const error of document.faults.filter(({ source }) => startsWith(source, used))) faults.keep(error)
      },
    }))
  return documentAt
}

/** A codec knows no run, so each text has a budget to itself. Past it, neither answer is right, so the test throws. */
const matcherOf = (pattern: RegExp): Matches => {
  const matches = boundedMatcher(pattern)
  return (text) => {
    try {
      return matches(text, { steps: 0, run: undefined, account: undefined })
    } catch (cause) {
      throw cause === OUT_OF_STEPS ? new RangeError('its pattern takes too many steps') : cause
    }
  }
}

const schemaAt = ({ unit, names, faults }: Reader, node: Node): Shape | undefined => {
  let isFaulty = false
  const document = schemasOver(faults, () => (isFaulty = true))(unit.document, node)
  const schema = readSchema(document, node.type === 'object' ? '#' : textOf(node), {
    formats: formatsWith(names.formats),
    matcherOf,
  })
  return isFaulty ? undefined : shapeOf(codecOfSchema(schema))
}

export const sideAt = (reader: Reader, node: Node): Shape | undefined => {
  const { names, faults } = reader
  if (node.type === 'object') return attempt(faults, node, () => schemaAt(reader, node))
  const name = textOf(node)
  if (names.codecs.has(name)) return attempt(faults, node, () => shapeOf(names.codecs.get(name)))
  if (isFileName(name)) return attempt(faults, node, () => schemaAt(reader, node))
  const looksLikeFile = /\.(?:ya?ml|json)/i.test(name)
  const advice = looksLikeFile
    ? '; nothing is fetched, so start the name of a file with "./"'
    : suggest(name, [...names.codecs.keys()])
  return faults.add(node, `there is no codec ${JSON.stringify(name)} in env${advice}`)
}
