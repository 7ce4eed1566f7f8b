// One side of a plan as a JSON Schema. What cannot be stated exactly is left out, so that no valid value is refused.
import { flatten } from '../model/check.js'
import { overlaps, WILD, type Pattern, type Segment } from '../model/path.js'
import type { Check, Plan } from '../model/plan.js'
import { admits, literal, membersOf, solid, STRING, union, UNKNOWN, type Shape } from '../model/shape/shape.js'
import type { JsonSchema } from '../types/standard.js'

/** A check that the value at a path is certain to pass. */
type Note = readonly [path: Pattern, check: Check]

const LEAF_TYPES: Readonly<Record<string, string>> = {
  string: 'string',
  number: 'number',
  finite: 'number',
  int: 'integer',
  boolean: 'boolean',
  array: 'array',
  record: 'object',
}

/** Past this many parts, objects are referred to and not repeated, and nested mappings are no longer searched. */
const PLENTY = 5000

/** `isInput`: the JSON that decoding accepts. Otherwise the JSON text of results. `isOld`: draft 7, not 2020-12. */
export const jsonSchemaOf = (root: Plan, isInput: boolean, isOld = false): JsonSchema => {
  const defs: JsonSchema = {}
  const names = new Map<Shape, string>()
  const defsKey = isOld ? 'definitions' : '$defs'
  let count = 0

  /** The checks that see a value as it came in, or as it goes out. */
  const notesOn = (checks: ReadonlyArray<Check>, path: Pattern, outer: ReadonlyArray<Plan>): ReadonlyArray<Note> => {
    const list = isInput ? flatten(checks) : [...flatten(checks)].reverse()
    const end = list.findIndex((check) => check.role !== 'validate')
    return list.slice(0, end + 1 || undefined).flatMap((check) => {
      if ('check' in check) return notesOn([check.check], check.kind === 'ifPresent' ? path : [...path, WILD], outer)
      if (check.kind === 'mapping')
        return isInput && check.mode === 'wire' ? [] : notesIn(check.definition.plan(), path, outer)
      return check.schema && (isInput || check.role === 'validate') ? [[path, check] as const] : []
    })
  }

  const notesIn = (plan: Plan, path: Pattern, outer: ReadonlyArray<Plan>): ReadonlyArray<Note> =>
    plan.kind !== 'routes' ||
    outer.includes(plan) ||
    ++count > PLENTY ||
    (isInput ? plan.before : plan.after).some((hook) => hook.checks.some((check) => check.role !== 'validate'))
      ? []
      : plan.routes.flatMap(({ from, checks, conditions, to }, index) => {
          const [end, first] = [isInput ? from : to, checks[0]]
          if (!first || conditions[0] || end.kind !== 'path' || to.kind !== 'path' || end.path.includes(WILD)) return []
          // Another route to the same field may run in this one's place.
          const hasRival = plan.routes.some(
            (other, at) => at !== index && (other.to.kind !== 'path' || overlaps(other.to.path, to.path)),
          )
          const at = [...path, ...end.path]
          if (hasRival) return []
          return isInput && first.kind === 'read' && first.mode === 'wire' && !outer[0]
            ? [[at, first] as const]
            : notesOn(checks, at, [...outer, plan])
        })

  const mayLack = (shape: Shape): boolean =>
    membersOf(shape)
      .map(solid)
      .some((found) => {
        if (found.kind === 'refined') return mayLack(found.base)
        if (found.kind === 'intersection') return found.members.every(mayLack)
        try {
          return isInput && found.kind === 'custom'
            ? found.codec.validate(undefined, [])._tag === 'Right'
            : admits(found, undefined)
        } catch {
          return true
        }
      })

  const anyOf = (list: ReadonlyArray<JsonSchema>): JsonSchema => {
    const possible = list.filter((one) => !one['not'])
    return possible[1] ? { anyOf: possible } : (possible[0] ?? { not: {} })
  }

  const ofShape = (shape: Shape, notes: ReadonlyArray<Note> = [], isDef = false): JsonSchema => {
    const found = solid(shape)
    if (!isDef && !notes[0] && (shape !== found || (++count > PLENTY && found.kind === 'struct'))) {
      if (!names.has(found)) {
        const name = `shape${names.size + 1}`
        names.set(found, name)
        defs[name] = ofShape(found, [], true)
      }
      return { $ref: `#/${defsKey}/${names.get(found)}` }
    }
    const inside = (key: Segment | undefined, part: Shape): JsonSchema =>
      ofShape(
        part,
        notes.flatMap(([[head, ...rest], check]) =>
          head !== undefined && head === key ? [[rest, check] as const] : [],
        ),
      )
    // `JSON.stringify` writes an absent element as null.
    const element = (part: Shape): Shape => (!isInput && mayLack(part) ? union([part, literal(null)]) : part)
    const noted = (schema: JsonSchema): JsonSchema =>
      notes.reduce(
        (all, [path, check]) =>
          path.length > 0
            ? all
            : check.kind === 'read'
              ? all['type']
                ? all
                : ofShape(check.shape)
              : all['type']
                ? { ...all, ...check.schema?.(found) }
                : all,
        schema,
      )
    switch (found.kind) {
      case 'leaf': {
        if (found.type === 'date' && !isInput) return { type: 'string', format: 'date-time' }
        const type = LEAF_TYPES[found.type]
        // Where no codec lists the keys, the routes do.
        const keys = notes.flatMap(([[key]]) => (typeof key === 'string' ? [key] : []))
        return noted({
          ...(type && { type }),
          ...(isInput &&
            keys.length > 0 && { properties: Object.fromEntries(keys.map((key) => [key, inside(key, UNKNOWN)])) }),
        })
      }
      case 'literal': {
        const values = found.values.filter(
          (value) =>
            value === null || Number.isFinite(value) || typeof value === 'string' || typeof value === 'boolean',
        )
        const [only] = values
        return values.length > 1
          ? { enum: values }
          : only === null
            ? { type: 'null' }
            : anyOf(values.map(() => ({ const: only })))
      }
      case 'struct': {
        // The JSON text of an instance is up to its class.
        if (found.class && !isInput) return {}
        const closed = isInput && found.closed
        const required = found.fields.flatMap(({ key, shape, optional }) => (optional || mayLack(shape) ? [] : key))
        return {
          type: 'object',
          properties: Object.fromEntries([
            ...(closed || []).map((key) => [key, {}]),
            ...found.fields.map(({ key, shape }) => [key, inside(found.class ? undefined : key, shape)]),
          ]),
          ...(required.length > 0 && { required }),
          ...(closed && { additionalProperties: false }),
        }
      }
      case 'list':
        return found.set ? {} : noted({ type: 'array', items: inside(WILD, element(found.item)) })
      case 'tuple':
        return {
          type: 'array',
          [isOld ? 'items' : 'prefixItems']: found.items.map((item) => ofShape(element(item))),
          minItems: found.items.findLastIndex((item) => !isInput || !mayLack(item)) + 1,
        }
      case 'dict':
        // A key that its codec refuses is dropped, whatever it holds.
        return found.map
          ? {}
          : { type: 'object', additionalProperties: found.key === STRING ? inside(WILD, found.value) : {} }
      case 'union':
        return anyOf(found.members.map((member) => ofShape(member, notes)))
      case 'intersection':
        return { allOf: found.members.map((member) => ofShape(member)) }
      case 'refined':
        return ofShape(found.base, notes)
      case 'custom':
        return ofShape((isInput ? found.wire : found.like) ?? UNKNOWN)
    }
  }

  /** `maxDepth` stops routes short, so their checks are then not certain. */
  const ofPlan = (plan: Plan, isCut = false): JsonSchema =>
    plan.kind === 'routes'
      ? ofShape(isInput ? plan.source : plan.target, isCut ? [] : notesIn(plan, [], []))
      : plan.kind === 'configured'
        ? ofPlan(plan.inner, isCut || plan.settings.maxDepth !== undefined)
        : plan.kind === 'compose'
          ? ofPlan(isInput ? plan.first : plan.second, isCut)
          : anyOf([...(plan.kind === 'match' ? plan.cases.values() : plan.options)].map((one) => ofPlan(one, isCut)))

  return {
    $schema: isOld ? 'http://json-schema.org/draft-07/schema#' : 'https://json-schema.org/draft/2020-12/schema',
    ...ofPlan(root),
    ...(names.size > 0 && { [defsKey]: defs }),
  }
}
