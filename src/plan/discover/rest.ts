// The keys of `type & record` that it does not list. Discovery goes by names, and these have none until a run.
import { writeKey, type Bag } from '../../model/access.js'
import { applied } from '../../model/check.js'
import type { Check } from '../../model/plan.js'
import { outline, present, STRING, type Shape } from '../../model/shape/shape.js'

/** The shape of what an object holds under keys that it does not list, if it declares that. */
export const unlistedValuesOf = (shape: Shape): Shape | undefined => {
  const found = outline(present(shape))
  if (found.kind === 'intersection') return found.members.map(unlistedValuesOf).find(Boolean)
  return found.kind === 'dict' && !found.map ? found.value : undefined
}

/** Gives an object without the `listed` keys, which have routes of their own. Its values have the shape `value`. */
export const keepingRest = (listed: ReadonlySet<string>, value: Shape): Check => {
  const check: Check = applied(
    {
      name: 'rest',
      inPlace: true,
      givesRest: true,
      takesParts: true,
      gives: { kind: 'dict', key: STRING, value },
      inverse: () => check,
    },
    (object: Bag) => {
      const rest: Bag = {}
      for (const key of Object.keys(object)) if (!listed.has(key)) writeKey(rest, key, object[key])
      return rest
    },
  )
  return check
}
