// The checks that take the values of a discovered route from the source field's type to the target field's.
import { asOne, nesting } from '../../model/check.js'
import { fault, Faulty } from '../../model/error.js'
import { below, showPath, WILD, type Pattern } from '../../model/path.js'
import type { Check, Definition, Wrapper } from '../../model/plan.js'
import { fits, type Certainty } from '../../model/shape/fit.js'
import { fieldsOf } from '../../model/shape/path.js'
import { admits, contains, isUnknown, outline, present, type Shape } from '../../model/shape/shape.js'

/** The two types to be joined. A side that has no codec has none, but one of them always has. */
export interface Gap {
  readonly given: Shape | undefined
  readonly wanted: Shape | undefined
  /** The paths inside the wanted value that other routes fill. */
  readonly taken: ReadonlyArray<Pattern>
}

/** What a bridge may be built from. */
export interface Materials {
  readonly using: ReadonlyArray<Definition>
  /** Discovers the mapping between two objects. */
  readonly mappingFor: (gap: Gap) => Definition
  /** The source of the outermost mapping that is being discovered. */
  readonly root: Shape | undefined
  /** Objects are descended into even where both sides have one type. */
  readonly opens?: boolean | undefined
  /** The field that is being filled, for faults. */
  readonly to: Pattern
}

/** The checks, which may be none; `undefined` if the types do not allow a route. */
type Bridge = ReadonlyArray<Check> | undefined

const fitsMapping = (given: Shape | undefined, wanted: Shape, certainty: Certainty, mapping: Definition): boolean => {
  const { source, target } = mapping.ends()
  const goesInto = (a: Shape, b: Shape): boolean => {
    // A custom codec likely fits anything, which is no reason to choose a mapping.
    const isSameKind = (outline(a).kind === 'custom') === (outline(b).kind === 'custom')
    return (isSameKind || certainty !== 'likely') && fits(a, b, certainty)
  }
  return (!given || goesInto(given, source)) && !isUnknown(wanted) && goesInto(target, wanted)
}

const CLOSEST_FIRST: ReadonlyArray<Certainty> = ['exactly', 'surely', 'likely']

/** The one of the `using` mappings that takes `given` to `wanted`. The closest fit wins, and a tie is a fault. */
const choose = (given: Shape | undefined, wanted: Shape, { using, to }: Materials): Definition | undefined => {
  const hasSameEnds = (mapping: Definition): boolean =>
    (!given || mapping.ends().source === given) && mapping.ends().target === wanted
  const fitTests = CLOSEST_FIRST.map((certainty) => (one: Definition) => fitsMapping(given, wanted, certainty, one))
  for (const test of [hasSameEnds, ...fitTests]) {
    const [chosen, rival] = using.filter(test)
    if (rival) throw new Faulty(fault(`two of the mappings in "using" fit ${showPath(to)}; route it with C.nested`, to))
    if (chosen) return chosen
  }
  return undefined
}

/** Whether a type comes round to the root again. It then goes through the root's mapping, which keeps a cycle's identity. */
const leadsToRoot = (given: Shape, root: Shape | undefined): boolean =>
  root !== undefined && contains(given, (part) => part === root) && contains(root, (part) => part.kind === 'lazy')

const isCopy = ({ given, wanted, taken }: Gap, { opens, root }: Materials): boolean => {
  if (!given || !wanted || taken.length > 0 || opens || leadsToRoot(given, root)) return false
  return fits(given, wanted, 'exactly') && fits(wanted, given, 'surely')
}

/** Whether the value may be null or absent, and the target takes it so. */
const passesAbsence = (value: Shape, wanted: Shape | undefined): boolean =>
  present(value) !== value &&
  (!wanted || [null, undefined].every((nothing) => !admits(value, nothing) || admits(wanted, nothing)))

const wrapped = (kind: Wrapper['kind'], inner: Bridge): Bridge =>
  inner?.length ? [{ kind, name: kind, check: asOne(inner) }] : inner

export const bridge = (gap: Gap, materials: Materials): Bridge => {
  if (isCopy(gap, materials)) return []
  const { given, wanted, taken } = gap
  // A side with no codec is taken to be like the other.
  const from = (given ?? wanted) as Shape
  const into = present(wanted ?? from)
  const between = (source: Shape, target: Shape, inside = below(taken, [WILD])): Bridge =>
    bridge({ given: given && source, wanted: wanted && target, taken: inside }, materials)

  if (passesAbsence(from, wanted)) return wrapped('ifPresent', between(present(from), into, taken))
  const chosen = wanted && choose(given, wanted, materials)
  if (chosen) return [given ? nesting(chosen) : { ...nesting(chosen), mode: 'wire', implicit: true }]

  const source = outline(from)
  const target = outline(into)
  if (source.kind === 'list' && target.kind === 'list' && source.set === target.set)
    return wrapped('each', between(source.item, target.item))
  if (source.kind === 'dict' && target.kind === 'dict' && source.map === target.map)
    return wrapped('values', between(source.value, target.value))
  const areObjects = wanted ? source.kind === 'struct' && target.kind === 'struct' : fieldsOf(from).length > 0
  if (areObjects) return [nesting(materials.mappingFor({ given, wanted: wanted && into, taken }))]
  return !given || !wanted || fits(given, wanted, 'likely') ? [] : undefined
}
