// Running a Standard Schema so that it lets no undeclared key through.
import { isArray, isPlain, writeKey } from '../../access.js'
import { Refusal } from '../../error.js'
import { once } from '../../memo.js'
import { WILD } from '../../path.js'
import { outputOf, type Standard } from '../../standard-schema.js'
import { childOf, fieldsOf } from '../path.js'
import { tried } from '../probe/trial.js'
import { UNKNOWN, type Shape } from '../shape.js'
import { structureOn } from './structure.js'

/** Gives a value or a `Refusal`. */
export type Parse = (value: unknown) => unknown

/** A value without the keys that a structure does not list; the value itself, if it has none. */
const declaredPartOf = (value: unknown, shape: Shape | undefined, above: Set<unknown>): unknown => {
  if (!shape || shape === UNKNOWN || above.has(value) || (!isPlain(value) && !isArray(value))) return value
  above.add(value)
  const listsKeys = isPlain(value) && fieldsOf(shape).length > 0
  const copy = isArray(value) ? [] : {}
  let isSame = true
  for (const [key, part] of Object.entries(value)) {
    const child = childOf(shape, isArray(value) ? WILD : key)
    const kept = declaredPartOf(part, child, above)
    const isDeclared = child !== undefined || !listsKeys
    if (isDeclared) writeKey(copy, key, kept)
    isSame &&= isDeclared && Object.is(kept, part)
  }
  above.delete(value)
  return isSame ? value : copy
}

/**
 * arktype keeps the undeclared keys of an object, and hands them to the function of a `pipe`, whose result nothing
 * describes. So an input that it takes is parsed again without them. Other libraries drop them, or say that they keep them.
 */
export const parserOf = (standard: Standard): Parse => {
  const parse: Parse = (value) => outputOf(standard, value)
  if (standard.vendor !== 'arktype') return parse
  const structure = once(() => structureOn(standard, 'input'))
  return (value) => {
    const output = parse(value)
    const declared = output instanceof Refusal ? value : declaredPartOf(value, structure(), new Set())
    if (declared === value) return output
    // A function that cannot do without a key has declared it in its own way.
    const sealed = tried(() => parse(declared)) ?? output
    return sealed instanceof Refusal ? output : sealed
  }
}
