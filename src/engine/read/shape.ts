// Shape -> node: reading a value by its codec. The result is a copy that holds only what the codec declares.
import type { Bag } from '../../model/access.js'
import { mismatch, Refusal, settled, UNKNOWN_KEY } from '../../model/error.js'
import {
  ABSENT,
  admits,
  contains,
  converts,
  describe,
  isUnknown,
  leaf,
  literal,
  membersOf,
  NULLISH,
  present,
  RECORD,
  shapeOfField,
  solid,
  STRING,
  type Field,
  type Mode,
  type OfKind,
  type Shape,
  type Solid,
  type Struct,
} from '../../model/shape/shape.js'
import { isScalar } from '../../plan/infer.js'
import { overArray, overMap, overRecord, overSet, recordKey, refusingContainers } from '../collections.js'
import {
  alsoChecking,
  apply,
  branch,
  chain,
  closure,
  miss,
  NO_VALUE,
  feed,
  give,
  SAME,
  type Expr,
  type Member,
  type Node,
  type Read,
} from '../program.js'
import { readCustom } from './custom.js'
import { readIntersection, refusingContradictions } from './intersection.js'
import { missOf, readUnion } from './union.js'
import { calleeOf, calling, cutting, guarded, HEAVY, marking, weightOf, type Callee } from '../recursion.js'
import { catching, down, FAIL, quietly, report, ROOT, type Op, type Site } from '../run.js'
import { type Reading } from './reading.js'

export type { Reading }

const calleeFor = (shape: Solid, reading: Reading): Callee => {
  const { env, mode, discard, isTarget, rebuild, isCut } = reading
  return calleeOf(env, shape, [mode, !discard, !isTarget, !rebuild, !isCut].join(), () =>
    readSolid(shape, reading, ROOT),
  )
}

const cyclesIn = ({ env, isTarget }: Reading): 'error' | 'preserve' | 'cut' =>
  env.maxDepth === undefined ? (env.preserve ? 'preserve' : 'error') : isTarget ? 'cut' : 'preserve'

export const readShape = (shape: Shape, reading: Reading, site: Site): Node => {
  const found = solid(shape)
  const cycles = cyclesIn(reading)
  const recurs = shape.kind === 'lazy'
  // To keep identity, every object must be remembered, not only those at a recursive step.
  if (recurs || (reading.env.preserve && ['struct', 'list', 'dict', 'tuple'].includes(found.kind))) {
    const guard = {
      cycles,
      result: found,
      deepens: recurs,
      isLevel: recurs && cycles === 'cut',
      isCheck: reading.mode === 'typed',
      stopsAtLimit: reading.isCut,
      seesMarks: true,
    }
    return guarded(calleeFor(found, cycles === 'preserve' ? { ...reading, discard: false } : reading), site, guard)
  }
  return weightOf(found) > HEAVY ? calling(calleeFor(found, reading), site) : readSolid(found, reading, site)
}

/** No type rules an empty list out, so in a target too it is the input's fault. */
const EMPTY = /* @__PURE__ */ new Refusal({
  code: 'invalid_value',
  message: 'must not be empty',
  rule: 'nonEmpty',
  params: {},
  blamesInput: true,
})

const readRefined = ({ base, name, test, nonEmpty }: OfKind<'refined'>, reading: Reading, site: Site): Node => {
  const read = readShape(base, { ...reading, discard: false }, site)
  const objection = (value: unknown): Refusal =>
    nonEmpty ? EMPTY : new Refusal(mismatch(name, value, 'invalid_value'))
  const judge = apply(`the refinement ${name}`, site, (value) => (settled(test(value)) ? value : objection(value)))
  if (reading.isTarget || isScalar(base) || converts(base)) return chain(read, judge)
  // io-ts shows a refinement the object as it came, and some look at its undeclared keys.
  return alsoChecking(read, judge)
}

const readSolid = (shape: Solid, reading: Reading, site: Site): Node => {
  const other = (): Node => miss(describe(shape), site)
  const inner = (part: Shape): Node => readShape(part, reading, ROOT)
  const kept = { ...reading, discard: false }
  switch (shape.kind) {
    case 'leaf':
    case 'literal':
      return isUnknown(shape) ? SAME : branch([shape], SAME, missOf(shape, [shape], site))
    case 'struct': {
      const whole = (mode: Mode): Node => {
        const slots = { count: 0 }
        const { read, value } = openStruct(shape, shape, { ...reading, mode }, site, slots, {
          whole: !reading.discard || !!shape.class,
          children: new Map(),
        })
        return { kind: 'block', read, result: reading.discard && !shape.class ? NO_VALUE : value, slots: slots.count }
      }
      // The fields of an instance are decoded already; those of a plain object that stands for one are not.
      return shape.class && reading.mode === 'wire' && converts(shape)
        ? branch([shape.class.is], whole('typed'), whole('wire'))
        : whole(reading.mode)
    }
    case 'list':
      return shape.set
        ? overSet(inner(shape.item), site, other())
        : overArray(inner(shape.item), site, other(), !reading.discard)
    case 'tuple': {
      const members = shape.items.map((item, index): Member => {
        const at = down(site, [index])
        return { key: String(index), slot: index + 1, site: at, isMember: false, node: readShape(item, reading, at) }
      })
      const read: Read = { slot: 0, node: branch([leaf('array')], SAME, other()), members, isPresent: true }
      return {
        kind: 'block',
        slots: members.length + 1,
        read,
        result: { kind: 'all', items: members.map(({ slot }) => ({ kind: 'slot', slot })) },
      }
    }
    case 'dict': {
      const key = shape.key === STRING && !shape.map ? SAME : readShape(shape.key, kept, ROOT)
      return shape.map
        ? overMap(key, inner(shape.value), site, other())
        : overRecord(recordKey(key, shape.closed), inner(shape.value), site, other(), !reading.discard)
    }
    case 'union':
      return readUnion(shape, reading.mode, site, (member) => readShape(member, reading, site))
    case 'intersection':
      return chain(
        readIntersection(shape.members.map((member) => readShape(member, kept, site))),
        refusingContradictions(shape, reading.mode, site),
      )
    case 'refined':
      return readRefined(shape, reading, site)
    case 'custom':
      return readCustom(shape, reading, site, readShape)
  }
}

const readField = (field: Field, parent: Struct, reading: Reading, site: Site): Node => {
  const read = readShape(field.shape, reading, site)
  const cuts = cyclesIn(reading) === 'cut' && contains(field.shape, (part) => part.kind === 'lazy')
  const cut = (node: Node): Node => (cuts ? cutting(node, shapeOfField(field), reading.env) : node)
  if (!field.optional) return cut(read)
  // As in io-ts, a codec with a default gives it for an absent optional field, and any other says nothing.
  const mayFill = reading.mode === 'wire' && !parent.patch && membersOf(field.shape).some(mayConvertAbsence)
  const filled = closure((build) => {
    const op = build(read)
    return (value, place, run) => {
      const result = quietly(op, value, place, run)
      return result === FAIL ? undefined : result
    }
  })
  return cut(branch([ABSENT], mayFill ? filled : SAME, read))
}

const mayConvertAbsence = (shape: Shape): boolean => {
  const found = solid(shape)
  if (found.kind === 'custom') return !found.wire || found.decode !== undefined
  return (found.kind === 'refined' || found.kind === 'intersection') && converts(found)
}

const rejectingUnknown = (shape: Struct, allowed: ReadonlyArray<string>, site: Site): Op => {
  const unlisted = catching('listing its keys', site)
  const declared = shape.fields.map((field) => field.key)
  const known = new Set([...declared, ...allowed])
  return (object, place, run) => {
    let keys: ReadonlyArray<string>
    try {
      // The state of an instance is its own affair.
      keys = shape.class?.is(object) ? [] : Object.keys(object as Bag)
    } catch (cause) {
      return unlisted(cause, place, run)
    }
    let result = object
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at] as string
      // Keys mostly come in the order in which they are declared, which spares the look-up.
      if (key !== declared[at] && !known.has(key)) result = report({ ...UNKNOWN_KEY, path: [key] }, site, place, run)
    }
    return result
  }
}

/** What is needed of a value: all of it, or some of its fields. */
export interface Demand {
  whole: boolean
  readonly children: Map<string, Demand>
  /** Reads the value in a way of its own, if it can: a nested mapping that checks and maps in one pass. */
  fuse?: (shape: Shape, reading: Reading, site: Site, mayLack: boolean) => Node | undefined
}

/** Where routes look into a value that no codec describes, it must not be a container either. */
export const guardOfUndeclared = (shape: Shape, { children }: Demand, site: Site): Node =>
  children.size > 0 && present(shape).kind === 'leaf' ? refusingContainers([...children.keys()], site) : SAME

/** A value that has been read into slots. */
export interface Opened {
  readonly read: Read
  /** The decoded value, if it was demanded whole. */
  readonly value: Expr
  /** For an object that was read field by field. */
  readonly fields?: ReadonlyMap<string, Opened>
}

/** The object that a shape is, apart from null and absence, if its fields can be read one by one. */
export const structIn = (shape: Shape, mode: Mode | 'trusted'): Struct | undefined => {
  const found = solid(present(shape))
  return found.kind === 'struct' && !(found.class && mode === 'wire' && converts(found)) ? found : undefined
}

export const IS_PRESENT: Node = {
  kind: 'branch',
  when: [NULLISH],
  yes: { kind: 'give', value: false },
  no: { kind: 'give', value: true },
}

/** Reads an object field by field, so that one bad field leaves the others of use. `shape` may add null and absence to it. */
export const openStruct = (
  shape: Shape,
  object: Struct,
  reading: Reading,
  site: Site,
  slots: { count: number },
  demand: Demand,
  mayLack = false,
): Opened => {
  const slot = slots.count++
  const lacks = [null, undefined].filter((value) => admits(shape, value))
  const fields = new Map<string, Opened>()
  const fusedFields = new Set<Field>()
  const members = object.fields.map((field): Member => {
    const at = down(site, [field.key])
    const own = demand.children.get(field.key) ?? { whole: false, children: new Map() }
    const need: Demand = { ...own, whole: own.whole || demand.whole }
    const full = shapeOfField(field)
    const inner = structIn(full, reading.mode)
    const isInline =
      present(field.shape).kind === 'struct' &&
      !inner?.class &&
      weightOf(field.shape) <= HEAVY &&
      cyclesIn(reading) === 'error'
    let opened: Opened
    if (inner && (need.children.size > 0 || (isInline && !need.fuse))) {
      opened = openStruct(full, inner, reading, at, slots, need, mayLack || lacks.length > 0)
    } else {
      const fused = need.fuse?.(full, reading, at, mayLack || lacks.length > 0)
      if (fused) fusedFields.add(field)
      const node =
        fused ??
        chain(
          guardOfUndeclared(full, need, at),
          readField(field, object, { ...reading, discard: !need.whole && need.children.size === 0 }, at),
        )
      opened = {
        read: { slot: slots.count, node },
        value: { kind: 'slot', slot: slots.count++ },
      }
    }
    fields.set(field.key, opened)
    return { ...opened.read, key: field.key, site: at, isMember: object.members === true }
  })

  const { class: type, closed } = object
  const other = miss(describe(shape.kind === 'union' && admits(shape, null) ? shape : object), site)
  const gate =
    type && reading.mode === 'typed' && !reading.isTarget
      ? branch([type.is], SAME, other)
      : branch(
          [RECORD],
          refusingContainers(
            object.fields.map((field) => field.key),
            site,
          ),
          other,
        )
  const rejecting = closed && rejectingUnknown(object, closed, site)
  // A recursive mapping sees for itself the cycles through the fields that it maps.
  const mayRecur = (field: Field): boolean =>
    !fusedFields.has(field) && contains(field.shape, (part) => part.kind === 'lazy')
  const mark =
    present(shape).kind === 'lazy' &&
    cyclesIn(reading) === 'error' &&
    (!reading.isInsideCall || object.fields.some(mayRecur))
      ? marking(calleeFor(object, { ...reading, discard: false }), site, !reading.isInsideCall)
      : undefined
  const leave: Op | undefined =
    mark && rejecting
      ? (value, place, run) => (mark.leave(value, place, run), rejecting(value, place, run))
      : (rejecting ?? mark?.leave)
  const read: Read = {
    slot,
    node: branch(lacks.length > 0 ? [literal(...lacks)] : [], SAME, gate),
    members,
    isPresent: lacks.length === 0,
    enter: mark?.enter,
    leave,
  }

  const self: Expr = { kind: 'slot', slot }
  const copy: Expr = {
    kind: 'make',
    fields: object.fields.map((field) => ({
      key: field.key,
      value: fields.get(field.key)?.value ?? NO_VALUE,
      always: !admits(shapeOfField(field), undefined),
    })),
  }
  const constructed = type ? feed(copy, apply(`making a ${type.name}`, site, type.construct)) : copy
  const built: Expr =
    type && !reading.rebuild
      ? { kind: 'if', test: feed(self, branch([type.is], give(true), give(false))), yes: self, no: constructed }
      : constructed
  // An object that is not there, or that failed for an undeclared key, has no copy.
  const isSure = lacks.length === 0 && !mayLack && !closed && members.length > 0
  return { read, fields, value: isSure ? built : { kind: 'if', test: feed(self, IS_PRESENT), yes: built, no: self } }
}
