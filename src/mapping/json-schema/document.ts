// One side of a plan as a JSON Schema document.
import { partsOfPlan } from '../../model/parts.js'
import type { Plan } from '../../model/plan.js'
import type { JsonSchema } from '../../types/standard.js'
import { DRAFT_2020, type Dialect } from './dialect.js'
import { notesOnPlan } from './notes.js'
import { anyOf, pointerTo, schemaOfShape, type Writing } from './shape.js'

/** Past this many parts, objects are referred to and not repeated, and nested mappings are no longer searched. */
const PLENTY = 5000

/** `isCut`: `maxDepth` stops routes short, so their checks are not certain. */
const schemaOfPlan = (writing: Writing, plan: Plan, isCut: boolean): JsonSchema => {
  switch (plan.kind) {
    case 'routes':
      return schemaOfShape(
        writing,
        writing.isInput ? plan.source : plan.target,
        isCut ? [] : notesOnPlan(writing, plan),
      )
    case 'configured':
      if (plan.lower) return schemaOfShape(writing, writing.isInput ? plan.source : plan.target, [])
      return schemaOfPlan(writing, plan.inner, isCut || plan.settings.maxDepth !== undefined)
    case 'compose':
      return schemaOfPlan(writing, writing.isInput ? plan.first : plan.second, isCut)
    case 'match':
    case 'firstOf':
      return anyOf(partsOfPlan(plan).map((one) => schemaOfPlan(writing, one, isCut)))
  }
}

/** `isInput`: the JSON that decoding accepts. Otherwise the JSON text of results. */
export const jsonSchemaOf = (plan: Plan, isInput: boolean, dialect: Dialect = DRAFT_2020): JsonSchema => {
  let parts = 0
  const writing: Writing = { isInput, dialect, names: new Map(), definitions: {}, isCrowded: () => ++parts > PLENTY }
  const written = schemaOfPlan(writing, plan, false)
  // Many readers look for the type at the root, and follow no reference there.
  const name = [...writing.names.values()].find((one) => written['$ref'] === pointerTo(dialect, one))
  const schema = name ? (writing.definitions[name] as JsonSchema) : written
  return dialect.finish({ ...schema, ...(writing.names.size > 0 && { [dialect.definitionsKey]: writing.definitions }) })
}
