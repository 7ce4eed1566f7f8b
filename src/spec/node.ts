// A document as a tree that remembers where each part was written, and the faults found in it.
import { writeKey } from '../model/access.js'
import type { Code, MappingError } from '../model/error.js'
import { stoppedAfter } from '../model/error-cap.js'
import { showPath, type Path } from '../model/path.js'
import { LIMITS } from './limits.js'

export type Position = NonNullable<MappingError['position']>

export interface Place {
  readonly path: Path
  /** Absent in a document that did not come as text. */
  readonly position?: Position | undefined
}

/** A `broken` node stands for a value whose fault has been reported. */
export type NodeType = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null' | 'other' | 'broken'

export interface Node extends Place {
  readonly type: NodeType
  readonly scalar?: unknown
  readonly items: ReadonlyArray<Node>
  readonly entries: ReadonlyMap<string, Node>
  /** Where its key is, if it is the value of one. */
  readonly key?: Position | undefined
  /** Where a character of a string is, if that can be told. */
  readonly positionOf?: ((offset: number) => Position) | undefined
  /** A part has been reported and left out, so what the node lacks is no news. */
  readonly isDamaged?: boolean
}

const NO_ENTRIES: Node['entries'] = new Map()

export const nodeAt = (place: Place, type: NodeType, parts?: Partial<Node>): Node => ({
  items: [],
  entries: NO_ENTRIES,
  ...parts,
  path: place.path,
  position: place.position,
  type,
})

export const scalarAt = (place: Place, scalar: unknown): Node => {
  const type = typeof scalar
  const isJson = type === 'string' || type === 'number' || type === 'boolean'
  return nodeAt(place, isJson ? type : scalar === null ? 'null' : 'other', { scalar })
}

export const keyOf = ({ path, key, position }: Node): Place => ({ path, position: key ?? position })

export const textOf = (node: Node): string => String(node.scalar)

/** The items of a list. Wherever the format takes a list, one item may stand alone. */
export const listOf = (node: Node | undefined): ReadonlyArray<Node> =>
  !node ? [] : node.type === 'array' ? node.items : [node]

export const dataOf = (node: Node): unknown => {
  if (node.type === 'array') return node.items.map(dataOf)
  if (node.type !== 'object') return node.scalar
  const object = {}
  for (const [key, value] of node.entries) writeKey(object, key, dataOf(value))
  return object
}

export const faultAt = ({ path, position }: Place, message: string, code: Code = 'invalid_mapping'): MappingError =>
  position ? { code, message, source: path, position } : { code, message, source: path }

/** Collects faults, each once. Readers stop looking when it `isFull`. */
export class Faults {
  readonly #found = new Map<string, MappingError>()

  get count(): number {
    return this.#found.size
  }

  get isFull(): boolean {
    return this.count > LIMITS.faults
  }

  add(place: Place, message: string, code?: Code): undefined {
    return this.keep(faultAt(place, message, code))
  }

  keep(error: MappingError): undefined {
    // What an alias repeats has one position, and several paths.
    const key = JSON.stringify([error.position ?? showPath(error.source), error.message])
    if (!this.isFull && !this.#found.has(key)) this.#found.set(key, error)
  }

  /** In the order of the text, file by file. */
  list(): ReadonlyArray<MappingError> {
    const all = [...this.#found.values()].slice(0, LIMITS.faults)
    const files = [...new Set(all.map(({ position }) => position?.file))]
    all.sort(
      ({ position: a }, { position: b }) =>
        files.indexOf(a?.file) - files.indexOf(b?.file) ||
        (a?.line ?? 0) - (b?.line ?? 0) ||
        (a?.column ?? 0) - (b?.column ?? 0),
    )
    return this.isFull ? [...all, stoppedAfter(LIMITS.faults)] : all
  }
}

/** What reading text or an object gave. It has no `root` if it could not be read at all. */
export interface Document {
  readonly root?: Node | undefined
  readonly faults: ReadonlyArray<MappingError>
  /** Finds another file, relative to this one; or says why it cannot. */
  readonly open?: (path: string) => Document | string
}
