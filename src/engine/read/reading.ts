import type { Mode } from '../../model/shape/shape.js'
import type { Env } from '../env.js'

/** How a value is to be read. */
export interface Reading {
  readonly env: Env
  readonly mode: Mode
  /** Nobody needs the result, so no copy need be made. */
  readonly discard?: boolean
  /** The value is a mapping's result: a plain object becomes the class that is declared, and `maxDepth` cuts it. */
  readonly isTarget?: boolean
  /** The value is a stored target, whose undeclared keys are its owner's and so no leak. */
  readonly isStored?: boolean
  /** The value has come from its codec, so a schema of another library in it is not asked again. */
  readonly isDecoded?: boolean
  /** `maxDepth` has cut the value off. It is checked down to the depth limit, and being deeper is no error. */
  readonly isCut?: boolean
  /** An instance is made anew, and not passed by reference. */
  readonly rebuild?: boolean
  /** The mapping that reads is itself recursive, and counts the depth. */
  readonly isInsideCall?: boolean
}

/** What a cycle in the value is. Under `maxDepth` only a target is cut: a source is read whole, cycles and all. */
export const cyclesIn = ({ env, isTarget }: Reading): 'error' | 'preserve' | 'cut' => {
  if (env.maxDepth !== undefined) return isTarget ? 'cut' : 'preserve'
  return env.preserve ? 'preserve' : 'error'
}
