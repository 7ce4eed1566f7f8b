// Running a Standard Schema so that it lets no undeclared key through.
import { Refusal } from '../../error.js'
import { once } from '../../memo.js'
import { outputOf, type Standard } from '../../standard-schema.js'
import { tried } from '../probe/trial.js'
import { declaredIn } from './declared.js'
import { declaredBy, keepsUndeclared } from './structure.js'

/** Gives a value or a `Refusal`. */
export type Parse = (value: unknown) => unknown

/**
 * arktype keeps the undeclared keys of an object, and hands them to the function of a `pipe`, whose result nothing
 * describes. So an input that it takes is parsed again without them. Other libraries drop them, or say that they keep them.
 */
export const parserOf = (standard: Standard): Parse => {
  const parse: Parse = (value) => outputOf(standard, value)
  if (!keepsUndeclared(standard)) return parse
  const structure = once(() => declaredBy(standard))
  return (value) => {
    const output = parse(value)
    const declared = output instanceof Refusal ? value : declaredIn(value, structure()).part
    if (declared === value) return output
    // A function that cannot do without a key has declared it in its own way.
    const sealed = tried(() => parse(declared)) ?? output
    return sealed instanceof Refusal ? output : sealed
  }
}
