// Finds the `K.standard` codec inside a wrapper. A schema's errors name no codec, but the wrapper's `is` asks it.
import type * as t from 'io-ts'
import { isOf } from './trial.js'

/** A made-up value, to which the codec of a schema adds itself when it is asked about it. */
export class Finder {
  readonly found = new Set<t.Mixed>()
}

/** The codec of a schema whose decoded values are those of `codec`. */
export const schemaBehind = (codec: t.Mixed): t.Mixed | undefined => {
  const finder = new Finder()
  isOf(codec, finder)
  const [only, other] = finder.found
  return only && !other && (only.is === codec.is || isNamedAfter(codec, only)) ? only : undefined
}

/** Whether a codec has the name of another, bare or as in `withFallback(name)`. */
export const isNamedAfter = (codec: t.Mixed, inner: t.Mixed): boolean =>
  codec.name.replace(/^(?:\w+\()+|\)+$/g, '') === inner.name
