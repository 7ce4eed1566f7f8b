// Intersections: each member reads the whole value, and their readings are merged.
import { mergeValues, type Merging } from '../../model/merge.js'
import { refuse, type MappingError } from '../../model/error.js'
import { converts, holds, outline, type Mode, type OfKind } from '../../model/shape/shape.js'
import { apply, closure, SAME, type Node } from '../program.js'
import { FAIL, type Site } from '../run.js'

const CONVERTED_WINS: Merging = {
  // As in io-ts, a value that a member converted wins over one that it did not.
  choose: (one, other, input) => (Object.is(other, input) ? one : other),
  // A tuple leaves further elements behind, and only what it keeps is a value of both readings.
  length: (one, other) => Math.min(one, other),
}

const pathKey = ({ source }: MappingError): string => JSON.stringify(source)

/** Drops the errors from `own` on that are about a value which those from `first` on have objected to already. */
const dropRepeats = (errors: Array<MappingError>, first: number, own: number): void => {
  const seen = new Set(errors.slice(first, own).map(pathKey))
  for (const error of errors.splice(own)) if (!seen.has(pathKey(error))) errors.push(error)
}

export const readIntersection = (nodes: ReadonlyArray<Node>): Node =>
  closure((build) => {
    const ops = nodes.map(build)
    return (value, place, run) => {
      const first = run.errors.length
      const results = ops.map((op) => {
        const own = run.errors.length
        const result = op(value, place, run)
        if (own > first) dropRepeats(run.errors, first, own)
        return result
      })
      return results.includes(FAIL) ? FAIL : results.reduce((a, b) => mergeValues(a, b, CONVERTED_WINS, value))
    }
  })

const CONTRADICTED = /* @__PURE__ */ refuse(
  'is decoded by one member of an intersection to a value that another refuses',
)

/**
 * A member that converts a value may leave it none of another member's. A record is let off: its codec is commonly
 * written for the keys that no other member lists.
 */
export const refusingContradictions = (shape: OfKind<'intersection'>, mode: Mode, site: Site): Node => {
  const members = shape.members.filter((member) => outline(member).kind !== 'dict')
  if (mode === 'typed' || members.length < 2 || !converts(shape)) return SAME
  return apply('an intersection', site, (value) =>
    members.every((member) => holds(member, value)) ? value : CONTRADICTED,
  )
}
