// Under `M.from` the target has no codec of its own, and its shape is made of the source's. So it seems to have a wire
// form, in which a date is text, though its values never had one.
import { memo } from '../../model/memo.js'
import { mapParts } from '../../model/shape/build.js'
import { converts, union, UNKNOWN, type Shape } from '../../model/shape/shape.js'

/** The shape with no codec that converts: its wire values are its decoded ones. */
const decodedOnly: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!converts(shape)) return shape
  if (shape.kind !== 'custom') return mapParts(shape, (part) => decodedOnly(part))
  const { like, codec } = shape
  return like ? decodedOnly(like) : { kind: 'refined', base: UNKNOWN, name: codec.name, test: codec.is }
})

/** A shape that takes each decoded value as it is, and decodes any other. */
export const takingDecoded: (shape: Shape) => Shape = /* @__PURE__ */ memo((shape: Shape): Shape => {
  if (!converts(shape)) return shape
  return shape.kind === 'custom' ? union([decodedOnly(shape), shape]) : mapParts(shape, (part) => takingDecoded(part))
})
