// An instance passes by reference, so one that a foreign codec makes must be made of fields that are stripped already.
import type { Bag } from '../../model/access.js'
import { memo } from '../../model/memo.js'
import { strippingFields } from '../../model/shape/new-instance.js'
import { contains, isOpaque, type Custom, type Shape } from '../../model/shape/shape.js'
import { closure, type Node } from '../program.js'
import { FAIL, quietly } from '../run.js'

const mayMakeInstance = (shape: Custom): boolean =>
  !shape.like || contains(shape.like, (part) => isOpaque(part) || (part.kind === 'struct' && part.class !== undefined))

/** Runs a codec's `decode`, while each new instance gets its fields through the node that `strip` gives for their shape. */
export const withStrippedInstances = (shape: Custom, decode: Node, strip: (fields: Shape) => Node): Node => {
  if (!mayMakeInstance(shape)) return decode
  return closure((build) => {
    const op = build(decode)
    const opFor = memo((fields: Shape) => build(strip(fields)))
    return (value, place, run) => {
      const stripped = (shapeOfFields: Shape, fields: Bag): Bag => {
        const kept = quietly(opFor(shapeOfFields), fields, place, run)
        // Under `M.strict` an undeclared key must stay, to be reported when the decoded value is read.
        return kept === FAIL ? fields : (kept as Bag)
      }
      return strippingFields(stripped, () => op(value, place, run))
    }
  })
}
