// Reading a patch by another library's schema, which can judge only a whole object. So the patch is laid over what is
// known of the old one, the schema parses that, and the parts that the patch mentions are taken from what it gives.
import { isArray, isPlain } from '../model/access.js'
import { Refusal } from '../model/error.js'
import { showPath, startsWith, WILD, type Path } from '../model/path.js'
import { childOf, isRecordShape } from '../model/shape/path.js'
import { tried } from '../model/shape/probe/trial.js'
import { isUnknown, membersOf, UNKNOWN, type Custom, type Shape } from '../model/shape/shape.js'
import { ANYTHING } from '../model/shape/standard/structure.js'
import { addError, attempt, FAIL, quietly, ROOT, whereIs, type Place, type Run } from '../engine/run.js'
import { Given, hasFailed, isPartial, Marked, Merge, newValueOf, Rows, type Change } from './change.js'
import { withInnerLists } from './decoded-lists.js'
import { LACKS_OTHERS } from './follow/arranging.js'
import { byParts, traced, unpaired } from './inner-lists.js'
import { Held, isNothing, LOST } from './known/known.js'
import { isSame } from './objects.js'
import { omittedIn, Overlay, placesIn } from './overlay.js'
import { asPatch, asWholeInput } from './parsed.js'
import { keepsOthers } from './rows.js'
import type { Read, Reading, Tools } from './tools.js'
import { refuseFor, refusingFor } from './watch.js'

type Parse = (value: unknown) => unknown

const refusedIn = (parse: Parse, value: unknown): ReadonlyArray<Path> => {
  const result = tried(() => parse(value))
  return result instanceof Refusal ? result.problems.map(({ path = [] }) => path) : []
}

/** The omitted parts that the schema refuses through no fault of the patch: they are not known, or are no inputs. */
const unusableIn = (overlay: Overlay, parse: Parse): ReadonlyArray<Path> => {
  const omitted = omittedIn(overlay, undefined).map(([part]) => part)
  const refused = omitted.length > 0 ? refusedIn(parse, overlay.value()) : []
  if (refused.length === 0) return []
  const refusedBefore = new Set(
    refusedIn(parse, new Overlay(undefined, overlay.was, overlay.shape).value()).map(showPath),
  )
  const isUnusable = (part: Overlay, path: Path): boolean =>
    startsWith(path, part.path) && (!(part.was instanceof Held) || refusedBefore.has(showPath(path)))
  return omitted.flatMap((part) => (refused.some((path) => isUnusable(part, path)) ? [part.path] : []))
}

/** How a schema comes to read a change. */
interface Use {
  /** The change is one of the schema's outputs. */
  readonly isDecoded: boolean
  /** The change is one of a target, whose old value may complete it even in an update from a whole input. */
  readonly isTarget: boolean
}

/** Whether a list is merged only once it has been mapped, so that its other elements cannot be shown to a schema. */
const isExcerpt = ({ change, rows, was }: Overlay): boolean =>
  !rows && !isNothing(was) && change instanceof Given && change.taking.slots?.has(change.value) === true

/** Parses the patched value. An error names an element by its index in the patch. */
const parsedBy = (whole: Read, overlay: Overlay, place: Place | undefined, run: Run): Change => {
  const [parsed, errors] = attempt(() => whole(overlay.value(), LOST, place, run), undefined, place, run)
  for (const error of errors) {
    const start = whereIs(ROOT, place, []).source.length
    addError(
      { ...error, source: [...error.source.slice(0, start), ...overlay.inPatch(error.source.slice(start))] },
      run,
    )
  }
  return parsed
}

/** A probe needs the keys of the rows. Where the schema cannot parse the patch alone, they are taken as it gives them. */
const probedBy = (parse: Parse, change: Given): Change => {
  const parsed = tried(() => parse(change.whole()))
  return parsed === undefined || parsed instanceof Refusal ? byParts(change) : traced(change.value, parsed)
}

/** `whole` reads a complete value. */
const readingBySchema = (schema: Custom, { isDecoded, isTarget }: Use, whole: Read, tools: Tools): Read => {
  const parse = (isDecoded ? schema.recheck?.judge : schema.decode) ?? ((value): unknown => value)
  const structure = isDecoded ? schema.like : schema.wire
  const isWholeInput = tools.task === 'whole' && !isTarget
  return (change, was, place, run) => {
    if (isDecoded && isReadBy(schema, change)) return change
    if (hasFailed(change)) return FAIL
    if (!isPartial(change)) return whole(change, was, place, run)
    if (tools.task === 'probe' && change instanceof Given) return probedBy(parse, change)
    if (tools.task === 'probe' && hasSomeRows(change)) return change
    const overlay = isWholeInput
      ? new Overlay(unpaired(change), LOST, structure)
      : new Overlay(withInnerLists(change, was, tools), was, structure)
    if (!structure) overlay.probe(parse)
    const refuse = (paths: ReadonlyArray<Path>): Change =>
      refusingFor(
        paths.map((path) => overlay.inPatch(path)),
        tools,
        place,
        run,
      )
    const [excerpt] = keepsOthers(tools.policy) ? placesIn(overlay, isExcerpt) : []
    if (excerpt) return refuseFor({ ...LACKS_OTHERS, path: overlay.inPatch(excerpt.path) }, tools, place, run)
    const unusable = isWholeInput ? [] : unusableIn(overlay, parse)
    if (unusable.length > 0) return refuse(unusable)
    const parsed = parsedBy(whole, overlay, place, run)
    if (parsed === FAIL || parsed === undefined) return parsed
    const lacked: Array<Path> = []
    const result = isWholeInput ? asWholeInput(overlay, parsed) : asPatch(overlay, parsed, lacked)
    if (result instanceof Merge) result.shape = schema
    return lacked.length > 0 ? refuse(lacked) : result
  }
}

const isReadBy = ({ codec }: Custom, change: Change): boolean =>
  change instanceof Merge && change.shape?.kind === 'custom' && change.shape.codec === codec

/** Whether a value has an object where a schema's structure does not tell which keys are declared. */
const hasUntoldKeys = (value: unknown, structure: Shape | undefined): boolean => {
  if (!structure || (!isPlain(value) && !isArray(value))) return false
  const isUntold = (member: Shape): boolean =>
    member === ANYTHING || (isRecordShape(member) && isUnknown(valuesOf(member)))
  if (membersOf(structure).some(isUntold)) return true
  return Object.entries(value).some(([key, part]) => hasUntoldKeys(part, childOf(structure, key)))
}

const valuesOf = (record: Shape): Shape => childOf(record, WILD) ?? UNKNOWN

/** Whether a change gives only some elements of a list, which no schema can judge by themselves. */
const hasSomeRows = (change: Change): boolean => {
  if (change instanceof Merge) return change.changes.some(hasSomeRows)
  return change instanceof Rows || (change instanceof Marked && change.mark === 'excerpt')
}

/** Reads by the structure alone where that will do: it needs nothing of the old value. */
export const readingSchema = (schema: Custom, whole: Read, reading: Reading, tools: Tools): Read => {
  const { like, decode } = schema
  const isTarget = reading === 'target'
  const isDecoded = isTarget || reading === 'typed'
  const bySchema = readingBySchema(schema, { isDecoded, isTarget }, whole, tools)
  if (!isDecoded) return bySchema
  const byStructure = like && tools.reader(like, reading)
  // This is a part of a schema, or what routes fill for one. The schema itself reads the change before, or after.
  if (!decode) return byStructure ?? ((change, ...rest) => (change instanceof Merge ? change : whole(change, ...rest)))
  if (!byStructure) return bySchema
  if (!isTarget) return byStructure
  return (change, was, place, run) => {
    if (!hasFailed(change) && hasUntoldKeys(newValueOf(change), like)) return bySchema(change, was, place, run)
    const checked = byStructure(change, was, place, run)
    if (hasFailed(checked) || hasSomeRows(checked)) return checked
    // A schema may tidy a value, as `trim` does. What it refuses is for the last check of an update to name.
    const tidied = quietly(() => bySchema(checked, was, place, run), undefined, place, run)
    return tidied === FAIL || tidied === undefined || isSame(newValueOf(tidied), newValueOf(checked)) ? checked : tidied
  }
}

/** Reads what routes have made for a target's schema, which decodes it. `whole` does that for a complete value. */
export const readingFilled = (schema: Custom, whole: Read, tools: Tools): Read => {
  const decoding = readingBySchema(schema, { isDecoded: false, isTarget: true }, whole, tools)
  const checking = tools.reader(schema, 'target')
  return (change, ...rest) => (hasSomeRows(change) ? checking : decoding)(change, ...rest)
}
