// The mapping that translates another's patches.
import { beneath, definedBy, mappingOf, type Mapping } from '../mapping/mapping.js'
import { definitionOf } from '../model/definition.js'
import { memo } from '../model/memo.js'
import type { Definition } from '../model/plan.js'
import { patchOf } from './partial.js'

const partialOf = /* @__PURE__ */ memo((base: Definition): Definition =>
  base.patchOf ? base : { ...patchOf(base), patchOf: base },
)

export const partial = (mapping: unknown): Mapping =>
  mappingOf(definedBy(() => beneath(definitionOf(mapping), partialOf)))
