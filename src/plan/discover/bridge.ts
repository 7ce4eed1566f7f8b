// The checks that take the values of a discovered route from the source field's type to the target field's.
import { asOne, nesting } from '../../model/check.js'
import { fault, Faulty } from '../../model/error.js'
import { below, showPath, WILD, type Pattern } from '../../model/path.js'
import { type Check, type Definition, type Plan, type Wrapper } from '../../model/plan.js'
import { fits, type Certainty } from '../../model/shape/fit.js'
import { fieldsOf, isList } from '../../model/shape/path.js'
import {
  admits,
  contains,
  isOpaque,
  isUnknown,
  membersOf,
  outline,
  present,
  solid,
  type Shape,
} from '../../model/shape/shape.js'
import { apparentSortOf, tellStructure } from '../../model/shape/foreign.js'
import { decodingOf } from '../../model/shape/probe/trial.js'
import { tagsOf } from '../../model/shape/tag.js'
import { SOME_KEY, someOf } from '../../model/shape/wrapper.js'
import { define } from '../../model/definition.js'
import { matched } from '../combine.js'
import { lostRename, refusingLostRenames } from '../renames.js'
import { unlistedValuesOf } from './rest.js'

/** The two types to be joined. A side that has no codec has none, but one of them always has. */
export interface Gap {
  readonly given: Shape | undefined
  readonly wanted: Shape | undefined
  /** The paths inside the wanted value that other routes fill. */
  readonly taken: ReadonlyArray<Pattern>
  /** The types let the value pass whole, so an optional field that nothing fills is no fault. */
  readonly isLenient?: boolean | undefined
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

const seemsScalar = (shape: Shape): boolean => {
  const found = outline(shape)
  return found.kind === 'custom' && apparentSortOf(found) !== undefined
}

const fitsMapping = (given: Shape | undefined, wanted: Shape, certainty: Certainty, mapping: Definition): boolean => {
  const { source, target } = mapping.ends()
  const goesInto = (a: Shape, b: Shape): boolean => {
    // A custom codec likely fits anything, which is no reason to choose a mapping.
    const isSameKind = isOpaque(a) === isOpaque(b) || seemsScalar(b)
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

/** As `present`, also where a conversion of ours gives the absence, as an optional column does for a blank. */
const whenPresent = (value: Shape): Shape => {
  const found = present(value)
  const converted = found.kind === 'custom' && found.parse ? found.like : undefined
  return converted && present(converted) !== converted ? present(converted) : found
}

const wrapped = (kind: Wrapper['kind'], inner: Bridge): Bridge =>
  inner?.length ? [{ kind, name: kind, check: asOne(inner) }] : inner

/** Whether a shape is known only through a wrapper, around values that may be laid out otherwise on the wire. */
export const isWrapped = (shape: Shape): boolean => {
  const found = solid(shape)
  if (found.kind !== 'custom' || !found.like || found.parse) return false
  return !found.inner || found.inner.isExact === true || found.inner.absent !== undefined
}

/** Wire data that no source codec has read goes to a wrapper as it is, unless that only holds a list. */
const ontoWrapper = (wanted: Shape): Bridge => {
  const found = solid(wanted)
  if (
    found.kind !== 'custom' ||
    !isWrapped(found) ||
    (isList(found) && found.inner && !decodingOf(found.codec, null)[0])
  ) {
    return undefined
  }
  const advice = `the codec ${found.codec.name} decodes it first; give the mapping a source codec`
  return found.inner ? [refusingLostRenames(found.inner.shape, advice)] : []
}

/** A mapping for each member of a tagged union, to the member that has the same tag. */
const byTag = ({ given, wanted, taken }: Gap, { mappingFor }: Materials): Definition | undefined => {
  if (!given || !wanted || taken.length > 0) return undefined
  const sources = membersOf(outline(given))
  const targets = membersOf(outline(wanted))
  const [from] = tagsOf(sources)
  const into = tagsOf(targets).find(({ key }) => key === from?.key)
  if (!from || !into || ![...from.positions.keys()].every((value) => into.positions.has(value))) return undefined
  const caseOf = ([value, position]: readonly [unknown, number]): readonly [string, Plan] => {
    const gap = {
      given: sources[position],
      wanted: targets[into.positions.get(value) as number],
      taken,
      isLenient: true,
    }
    return [String(value), mappingFor(gap).plan()]
  }
  const plan = (): Plan => matched([from.key], new Map([...from.positions].map(caseOf)))
  return { ...define(plan, () => ({ source: given, target: wanted })), lazy: given.kind === 'lazy' }
}

/** For two types that are not of one build: the value passes whole, unless that would lose a renamed field. */
const passing = (gap: Gap, given: Shape, wanted: Shape, materials: Materials): Bridge => {
  const source = outline(given)
  if (source.kind === 'custom' && contains(wanted, (part) => part.kind === 'struct')) {
    return [refusingLostRenames(wanted, tellStructure(source.codec.name))]
  }
  if (!lostRename(given, wanted)) return fits(given, wanted, 'likely') ? [] : undefined
  if (unlistedValuesOf(given) || unlistedValuesOf(wanted))
    return [nesting(materials.mappingFor({ ...gap, isLenient: true }))]
  const cases = byTag(gap, materials)
  return cases && [nesting(cases)]
}

export const bridge = (gap: Gap, materials: Materials): Bridge => {
  if (isCopy(gap, materials)) return []
  const { given, wanted, taken } = gap
  // A side with no codec is taken to be like the other.
  const from = (given ?? wanted) as Shape
  const into = present(wanted ?? from)
  const isLenient = gap.isLenient || isWrapped(from) || isWrapped(into) || someOf(into) !== undefined
  const between = (source: Shape, target: Shape, inside = below(taken, [WILD])): Bridge =>
    bridge({ given: given && source, wanted: wanted && target, taken: inside, isLenient }, materials)

  if (passesAbsence(from, wanted)) return wrapped('ifPresent', between(whenPresent(from), into, taken))
  const chosen = wanted && choose(given, wanted, materials)
  if (chosen) return [given ? nesting(chosen) : { ...nesting(chosen), mode: 'wire', implicit: true }]
  const undecoded = given ? undefined : ontoWrapper(into)
  if (undecoded) return undecoded

  const source = outline(from)
  const target = outline(into)
  const content = someOf(source)
  const wantedContent = someOf(target)
  if (given && content && wantedContent)
    return wrapped('ifSome', between(content, wantedContent, below(taken, [SOME_KEY])))
  if (source.kind === 'list' && target.kind === 'list' && source.set === target.set)
    return wrapped('each', between(source.item, target.item))
  if (source.kind === 'dict' && target.kind === 'dict' && source.map === target.map)
    return wrapped('values', between(source.value, target.value))
  const inner = { given, wanted: wanted && into, taken, isLenient }
  const areObjects = wanted ? source.kind === 'struct' && target.kind === 'struct' : fieldsOf(from).length > 0
  if (areObjects) return [nesting(materials.mappingFor(inner))]
  return given && wanted ? passing(inner, given, wanted, materials) : []
}
