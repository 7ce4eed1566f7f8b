// A foreign codec may call that of a class out of routelens's sight. This is how a run still gets to strip the fields.
import type { Bag } from '../access.js'
import type { Shape } from './shape.js'

type Strip = (shape: Shape, fields: Bag) => Bag

let current: Strip | undefined

/** Does some work, in which the fields of each new instance pass through `strip`. */
export const strippingFields = <A>(strip: Strip, work: () => A): A => {
  const outer = current
  current = strip
  try {
    return work()
  } finally {
    current = outer
  }
}

/** The fields to make an instance of. Outside a run they are as their codecs gave them. */
export const fieldsToUse = (shape: () => Shape, fields: Bag): Bag => (current ? current(shape(), fields) : fields)
