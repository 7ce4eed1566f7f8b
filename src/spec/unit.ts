// One mapping of a document while it is being read, and what its parts are read with.
import { faultsOf, type MappingError } from '../model/error.js'
import type { Pattern } from '../model/path.js'
import type { Definition } from '../model/plan.js'
import type { Shape } from '../model/shape/shape.js'
import type { Sides } from '../plan/draft.js'
import { compile, type Compiled, type Variables } from './cel/compile.js'
import type { Names } from './env.js'
import { textOf, type Document, type Faults, type Node, type Place } from './node.js'
import { pathFrom } from './path.js'

/** A built mapping, and the sides that it declares. */
export interface Built {
  readonly definition: Definition
  readonly sides: Sides
}

export interface Unit {
  /** For messages. */
  readonly name: string
  readonly document: Document
  readonly node: Node
  /** For a mapping that is written where it is used, the shape that it is given there. */
  readonly given?: Shape | undefined
  /** The mappings that it uses. A `copied` one has its routes copied in, by `extends` or `include`. */
  readonly uses: Array<{ readonly unit: Unit; readonly copied: boolean }>
  /** Where it writes which target path. */
  readonly writes: Array<readonly [Pattern, Place]>
  /** Where it has something that must be waited for. */
  readonly waits: Array<Place>
  routes: number
  built?: Built | undefined
}

export interface Reader {
  readonly unit: Unit
  readonly names: Names
  readonly faults: Faults
  /** The names that a mapping can have here. */
  readonly mappingNames: () => ReadonlyArray<string>
  /** Whether a name is that of a mapping in this file or another, which comes before any in the environment. */
  readonly isLocal: (name: string) => boolean
  /** The mapping that a node names, for its routes to be copied. */
  readonly copied: (node: Node) => Built | undefined
  /** The mapping that a node names or is, to be run. It may be one that is still being read. */
  readonly called: (node: Node, given?: Shape) => Definition | undefined
}

/** The core's advice names its steps; a file's reader knows them by their keys. */
const reworded = (message: string): string =>
  message
    .replace('name it in M.ignore', 'list it under "ignore"')
    .replace('put it under M.when', 'give it a "when"')
    .replace(/^M\.lazy must .*/, 'too many mappings lead from one to the next')

/** Reports a fault that the core found, at a place in the document. */
export const relay = (faults: Faults, { path, position }: Place, error: MappingError): void =>
  faults.keep({ ...error, message: reworded(error.message), source: path, ...(position && { position }) })

/** Does some work of the core's, and reports at `place` whatever it refuses. */
export const attempt = <A>(faults: Faults, place: Place, work: () => A): A | undefined => {
  try {
    return faults.isFull ? undefined : work()
  } catch (cause) {
    for (const { target, ...error } of faultsOf(cause)) relay(faults, place, error)
    return undefined
  }
}

export const pathAt = (faults: Faults, place: Place, text: string): Pattern | undefined => {
  const path = pathFrom(text)
  return typeof path === 'string' ? faults.add(place, path) : path
}

export const expressionAt = (
  { names, faults }: Reader,
  node: Node,
  variables: Variables,
  isCondition = false,
): Compiled | undefined => {
  const compiled = compile(textOf(node), { ...variables, functions: names.functions, isCondition })
  for (const { message, offset, isTooLarge } of compiled.slips) {
    const position = node.positionOf?.(offset)
    const place = position ? '' : ` (character ${offset + 1})`
    faults.add({ path: node.path, position }, message + place, isTooLarge ? 'too_large' : undefined)
  }
  return compiled.slips.length > 0 ? undefined : compiled
}
