// Reading a change by a codec. Only the way through objects and lists is new here: each value is read by the engine.
import { isArray, isPlain, isRecord, readKey, readMember } from '../model/access.js'
import { reading as readingBy } from '../model/check.js'
import { UNKNOWN_KEY } from '../model/error.js'
import { once } from '../model/memo.js'
import { childOf, fieldOf, fieldsOf } from '../model/shape/path.js'
import {
  converts,
  isOpaque,
  membersOf,
  shapeOfField,
  solid,
  UNKNOWN,
  type OfKind,
  type Shape,
} from '../model/shape/shape.js'
import { ANYTHING } from '../model/shape/standard/structure.js'
import { fixedFieldsOf } from '../model/shape/tag.js'
import { apply } from '../engine/program.js'
import { readShape } from '../engine/read/shape.js'
import { deeper } from '../engine/recursion.js'
import { catching, down, FAIL, quietly, report, ROOT, type Op, type Place, type Run } from '../engine/run.js'
import {
  changeOfPart,
  EveryKey,
  FromLists,
  given,
  Given,
  hasFailed,
  isPartial,
  keysChangedBy,
  marked,
  Marked,
  Merge,
  newValueOf,
  REMOVED,
  Rows,
  type Change,
} from './change.js'
import { ABSENCE, elementIn, Held, isNothing, keysIn, LOST, partOf, type Known } from './known/known.js'
import { takesAnyObject, itemShapeOf, objectsIn } from './objects.js'
import { aroundInnerLists, mergingDecodedLists, withInnerLists } from './decoded-lists.js'
import { readingOverDefault, readingUnplaced } from './defaults.js'
import { asExcerpt } from './inner-lists.js'
import { readingOpaque } from './opaque.js'
import { readingSchema } from './schema.js'
import { patchShape } from './shape.js'
import { opOfChecks, type Read, type Reading, type Tools } from './tools.js'
import { plainPartOf } from './view.js'
import { judge } from './watch.js'
import { containerKindOf } from '../model/container.js'

const wholeOp = (shape: Shape, reading: Reading, tools: Tools): Op => {
  if (reading === 'either') return opOfChecks([readingBy(shape, reading)], UNKNOWN, tools)
  const isTarget = reading === 'target'
  const mode = isTarget ? 'typed' : reading
  return tools.opOf(() => readShape(shape, { env: tools.env, mode, isTarget }, { ...ROOT, isTarget }))
}

/** Runs an ordinary operation on the new value that a change gives. */
export const onNewValue = (op: Op, change: Change, tools: Tools, place: Place | undefined, run: Run): Change => {
  if (hasFailed(change)) return FAIL
  if (change instanceof FromLists) return change
  const result = op(newValueOf(change), place, run)
  if (result === FAIL) return tools.task === 'probe' ? undefined : FAIL
  const made = result === undefined ? REMOVED : result
  return change instanceof Marked ? marked(change.mark, made) : made
}

const CAUGHT = /* @__PURE__ */ catching('its getter', ROOT)

const partGiven = (change: Change, key: string, read: typeof readKey, place: Place, run: Run): Change => {
  if (!(change instanceof Given)) return changeOfPart(change, key, undefined)
  try {
    return change.get(key, read)
  } catch (cause) {
    return CAUGHT(cause, place, run)
  }
}

/** Whether a change is read together with the old value. Text may hold a list that is merged. */
const needsOld = (change: Change, { policy }: Tools): boolean =>
  isPartial(change) || (typeof change === 'string' && policy.lists !== 'replace')

/** Reads the declared fields of an object. */
const readingFields = (shape: Shape, reading: Reading, tools: Tools): Read => {
  const found = solid(shape)
  const struct = found.kind === 'struct' ? found : undefined
  const fields = fieldsOf(shape).map((field) => ({
    key: field.key,
    site: down(ROOT, [field.key]),
    read: tools.reader(shapeOfField(field), reading),
    readAbsent: once(() => wholeOp({ kind: 'struct', fields: [field] }, reading, tools)),
  }))
  const get = struct?.members ? readMember : readKey
  const takesAll = tools.task === 'whole' && reading !== 'target'
  return (change, was, up, run) => {
    const merge = new Merge()
    for (const { key, site, read, readAbsent } of fields) {
      const place = { up, site }
      const part = partGiven(change, key, get, place, run)
      const isAbsent = part === REMOVED ? reading !== 'target' : part === undefined && takesAll
      if (isAbsent) {
        // Whether a field may be absent, and what its codec makes of that, is for its object to say.
        const object = readAbsent()({}, up, run)
        const value = object === FAIL ? FAIL : (readKey(object as object, key) as Change)
        merge.add(key, part === undefined ? marked('default', value) : value === undefined ? REMOVED : value)
      } else if (part !== undefined)
        merge.add(key, read(part, needsOld(part, tools) ? partOf(was, key) : LOST, place, run))
    }
    // The state of an instance is its own affair.
    if (change instanceof Given && struct?.class?.is(change.value)) merge.instance = change.value
    else if (struct?.closed && reading !== 'target') {
      for (const key of keysChangedBy(change))
        if (!fieldOf(struct, key) && !struct.closed.includes(key))
          merge.add(key, report({ ...UNKNOWN_KEY, path: [key] }, ROOT, up, run))
    }
    return merge
  }
}

const readingEntries = (shape: OfKind<'dict'>, reading: Reading, tools: Tools): Read => {
  const readKeyOf = wholeOp(shape.key, reading, tools)
  const read = tools.reader(shape.value, reading)
  const readUnplaced = readingUnplaced(read, tools)
  const readEntry = (part: Change, record: Known, key: string, place: Place, run: Run): Change => {
    if (!needsOld(part, tools)) return read(part, LOST, place, run)
    const known = partOf(record, key)
    // Where the keys have been tidied, the old value may be there under another spelling.
    const isUnplaced = isNothing(known) && known.isTidied === true && keysIn(record)?.length !== 0
    return isUnplaced ? readUnplaced(part, LOST, place, run) : read(part, known, place, run)
  }
  return (change, was, up, run) => {
    const merge = new Merge()
    for (const name of keysChangedBy(change)) {
      const place = { up, site: ROOT, key: name }
      const key = quietly(readKeyOf, name, place, run)
      const part = partGiven(change, name, readKey, place, run)
      // As in io-ts, a key that its codec refuses is left out.
      if (key === FAIL) merge.add(name, shape.closed ? report(UNKNOWN_KEY, ROOT, place, run) : undefined)
      else if (part === REMOVED) merge.add(String(key), REMOVED)
      else merge.add(String(key), readEntry(part, was, String(key), place, run))
    }
    return merge
  }
}

/** Each member reads the keys that it declares. */
const readingAll = (members: ReadonlyArray<Shape>, reading: Reading, tools: Tools): Read => {
  const reads = members.map((member) => tools.reader(member, reading))
  return (change, was, place, run) => {
    const results = reads.map((read) => read(change, was, place, run))
    if (results.some(hasFailed)) return FAIL
    const merge = new Merge()
    for (const result of results) {
      const keys = isPartial(result) ? keysChangedBy(result) : Object.keys(result ?? {})
      for (const key of keys) if (merge.get(key) === undefined) merge.add(key, changeOfPart(result, key, undefined))
    }
    return merge
  }
}

/** A refinement is a rule about the value as it will be. */
const readingRefined = (shape: OfKind<'refined'>, reading: Reading, tools: Tools): Read => {
  const read = tools.reader(shape.base, reading)
  // The last check of an update judges the whole target.
  if (reading === 'target') return read
  const rule = wholeOp({ ...shape, base: UNKNOWN }, 'typed', tools)
  return (change, was, place, run) => {
    const result = read(change, was, place, run)
    return judge(rule, { shape: shape.base, change: result, was }, tools, place, run) === FAIL ? FAIL : result
  }
}

/** What a wrapper held, which is nothing if it was of another member. */
const heldUnder = (key: string, member: Shape, was: Known): Known => {
  const isOther = fixedFieldsOf(member).some(([name, value]) => {
    const known = partOf(was, name)
    return known instanceof Held && known.value !== value
  })
  return isOther ? ABSENCE : partOf(was, key)
}

const readingWrapped = (shape: OfKind<'custom'>, whole: Read, reading: Reading, tools: Tools): Read => {
  const isDecoded = reading === 'typed' || reading === 'target'
  const { like, inner } = shape
  if (shape.recheck || shape === ANYTHING) return readingSchema(shape, whole, reading, tools)
  if (isDecoded) return like ? tools.reader(like, reading) : whole
  // Any other codec may lay its values out in another way on the wire.
  if (!inner) {
    const isPatch = tools.task === 'patch' || tools.task === 'translate'
    return mergingDecodedLists(shape, isPatch ? readingOpaque(shape, whole, tools) : whole, tools)
  }
  const { key, unpack } = inner
  const read = tools.reader(inner.shape, reading)
  const unpacking = tools.opOf(() =>
    apply(`the codec ${shape.codec.name}`, ROOT, (wire) => unpack?.(wire, inner.shape)),
  )
  const member = key && like && objectsIn(like).members.find((one) => childOf(one, key))
  // `withFallback` and the like pass for the object that they wrap, and a patch merges into what they gave.
  const mayBeDefault =
    tools.task === 'patch' && !key && !unpack && (inner.absent !== undefined || inner.isExact === true)
  const readOverDefault = mayBeDefault ? readingOverDefault(shape, wholeOp(shape, reading, tools)) : undefined
  return (wire, was, place, run) => {
    const anew = readOverDefault?.(wire, was, place, run)
    if (anew !== undefined) return anew
    const change = unpack && wire instanceof Given ? given(unpacking(wire.value, place, run), wire.taking) : wire
    if (!key || !member) return read(change, was, place, run)
    const merge = new Merge()
    for (const [name, value] of fixedFieldsOf(member)) merge.add(name, value)
    return merge.add(key, read(change, heldUnder(key, member, was), { up: place, site: down(ROOT, [key]) }, run))
  }
}

/** Whether a codec may take an object, although its decoded values declare no keys. */
const mayTakeObjects = (shape: Shape): boolean => isOpaque(shape) || (shape.kind === 'custom' && !!shape.recheck)

/** Reads an object by the member that its tag names. One of another member than before is a new value. */
const readingMembers = (shape: Shape, whole: Read, reading: Reading, tools: Tools): Read => {
  const declaring = membersOf(shape).filter((member) => objectsIn(member).members.length > 0)
  const holders = declaring.length > 0 ? declaring : membersOf(shape).filter(mayTakeObjects)
  // The members inside a wrapper, such as those of an Option, are its own to tell apart.
  if (holders.length === 1 && holders[0]) return tools.reader(holders[0], reading)
  const { members, tag } = objectsIn(shape)
  const reads = members.map((member) => tools.reader(member, reading))
  const [first = whole] = reads
  if (members.length < 2) return first
  const readAny = once(() => readingFields(shape, reading, tools))
  const readUntagged = mergingDecodedLists(shape, whole, tools)
  const refuse = wholeOp(patchShape(shape), reading, tools)
  return (change, was, place, run) => {
    const isGiven = change instanceof Given
    // A probe is to show that the value was given whole.
    if (!tag && tools.task === 'probe' && change instanceof EveryKey) return change
    if (!tag) return isGiven ? readUntagged(change, was, place, run) : readAny()(change, was, place, run)
    // A patch must carry its tag. What routes have made of it need not.
    const position = tag.positions.get(plainPartOf(change, isGiven ? LOST : was, tag.key))
    const read = reads[position ?? -1]
    if (!read) return isGiven ? onNewValue(refuse, change, tools, place, run) : readAny()(change, was, place, run)
    const before = tools.task === 'patch' && reading !== 'target' ? partOf(was, tag.key) : LOST
    const isOther = before instanceof Held && tag.positions.get(before.value) !== position
    return (isOther ? whole : read)(change, was, place, run)
  }
}

const readingObject = (shape: Shape, whole: Read, reading: Reading, tools: Tools): Read => {
  if (takesAnyObject(shape))
    return (change, was) =>
      change instanceof Given && !isPlain(change.value) ? change.value : withInnerLists(change, was, tools)
  switch (shape.kind) {
    case 'lazy': {
      const read = tools.reader(solid(shape), reading)
      return (change, was, place, run) => {
        deeper(ROOT, place, run)
        const result = read(change, was, place, run)
        run.depth--
        return result
      }
    }
    case 'struct':
      return readingFields(shape, reading, tools)
    case 'dict':
      return shape.map ? whole : readingEntries(shape, reading, tools)
    case 'union':
      return readingMembers(shape, whole, reading, tools)
    case 'intersection':
      return readingAll(shape.members, reading, tools)
    case 'refined':
      return readingRefined(shape, reading, tools)
    case 'custom':
      return readingWrapped(shape, whole, reading, tools)
    case 'leaf':
    case 'literal':
    case 'list':
    case 'tuple':
      return whole
  }
}

const readingList = (shape: Shape, whole: Read, reading: Reading, tools: Tools): Read => {
  const lists = membersOf(shape).filter(itemShapeOf)
  const item = itemShapeOf(shape)
  const [only] = lists.map(solid)
  if (takesAnyObject(shape)) return (change, was) => withInnerLists(change, was, tools)
  const option = membersOf(shape)
    .map(solid)
    .find((member) => member.kind === 'custom' && member.inner?.key !== undefined)
  // On the wire, the list in an Option stands alone.
  if (!only && option?.kind === 'custom' && reading === 'wire') return readingWrapped(option, whole, reading, tools)
  const [undescribed, other] = membersOf(shape).filter(mayTakeObjects)
  if (!only && undescribed && !other) return readingObject(undescribed, whole, reading, tools)
  if (only?.kind === 'tuple' || lists.length > 1) return mergingDecodedLists(shape, whole, tools)
  if (!only || !item) return whole
  if (only.kind === 'refined') return readingRefined(only, reading, tools)
  if (only.kind === 'custom') return readingWrapped(only, whole, reading, tools)
  if (only.kind !== 'list' || only.set) return whole
  const read = tools.reader(item, reading)
  return (change, was, up, run) => {
    const rows = change instanceof Given ? change.rows() : (change as Rows)
    if (!rows) return asExcerpt(whole(change, was, up, run), change as Given)
    if (rows.shape === item) return rows
    return rows.map((part, position) => {
      const slot = rows.slots?.[position]
      const place = { up, site: ROOT, key: slot?.indexes[0] ?? position }
      return part === undefined ? part : read(part, elementIn(was, slot), place, run)
    }, item)
  }
}

/** A Set or Map is read as a whole, though the target may merge it with the old one. */
const asCollection = (read: Change, { policy: { lists } }: Tools): Change => {
  const isMerged = read instanceof Set && (lists === 'append' || (lists !== 'replace' && [...read].some(isRecord)))
  return isMerged || read instanceof Map ? marked('excerpt', read) : read
}

export const readerOf = (shape: Shape, reading: Reading, tools: Tools): Read => {
  const op = wholeOp(shape, reading, tools)
  const whole: Read = (change, _, place, run) => onNewValue(op, change, tools, place, run)
  const readObject = once(() => readingObject(shape, whole, reading, tools))
  const readList = once(() => readingList(shape, whole, reading, tools))
  const own = once(() => objectsIn(shape).members.map(solid))
  const readText = mergingDecodedLists(shape, whole, tools)
  const decodes = once(() => converts(shape))
  return (change, was, place, run) => {
    if (change === undefined || change === FAIL || (change === REMOVED && reading === 'target')) return change
    if (typeof change === 'string') return readText(change, was, place, run)
    if (!isPartial(change)) return whole(change, was, place, run)
    // With nothing to merge it into, a patch is the whole of a new value.
    if (tools.task === 'patch' && reading !== 'target' && isNothing(was)) return whole(change, was, place, run)
    if (change instanceof Rows || (change instanceof Given && isArray(change.value)))
      return aroundInnerLists(change, readList()(change, was, place, run), was, tools, run)
    if (change instanceof Given && !(isRecord(change.value) && isBag(change.value, shape)))
      return asCollection(whole(change, was, place, run), tools)
    const isRead = change instanceof Merge && own().includes(change.shape as never)
    if (isRead && (reading === 'typed' || reading === 'target' || !decodes())) return change
    const result = readObject()(change, was, place, run)
    if (result instanceof Merge && own().includes(shape as never)) result.shape = shape
    if (result instanceof Merge && change instanceof Given && reading === 'wire') result.origin = [change, shape]
    return result
  }
}

const unpacks = (shape: Shape): boolean =>
  membersOf(shape).some((member) => {
    const found = solid(member)
    const inner = found.kind === 'custom' ? found.inner : undefined
    return inner !== undefined && (inner.unpack !== undefined || unpacks(inner.shape))
  })

/** Whether an object can be read key by key. A form can, by the codec that unpacks it. */
const isBag = (value: object, shape: Shape): boolean => {
  const kind = containerKindOf(value)
  if (kind === undefined) return !(value instanceof Date)
  return kind !== 'Map' && kind !== 'Set' && kind !== 'promise' && unpacks(shape)
}
