// An object, read field by field into slots, so that one bad field leaves the others of use.
import type { Bag } from '../../model/access.js'
import { UNKNOWN_KEY } from '../../model/error.js'
import {
  ABSENT,
  admits,
  contains,
  converts,
  describe,
  literal,
  membersOf,
  NULLISH,
  present,
  RECORD,
  shapeOfField,
  solid,
  type Field,
  type Mode,
  type Shape,
  type Struct,
} from '../../model/shape/shape.js'
import { refusingContainers } from '../collections.js'
import {
  apply,
  branch,
  chain,
  closure,
  feed,
  give,
  miss,
  SAME,
  type Expr,
  type Member,
  type Node,
  type Read,
} from '../program.js'
import { cutting, HEAVY, marking, weightOf, type Callee } from '../recursion.js'
import { catching, down, FAIL, quietly, report, type Op, type Site } from '../run.js'
import { cyclesIn, type Reading } from './reading.js'

/** How shapes in general are read. It is handed down, since they contain objects in turn. */
export interface Shapes {
  readonly read: (shape: Shape, reading: Reading, site: Site) => Node
  readonly calleeFor: (object: Struct, reading: Reading) => Callee
}

/** What holds for an object, and for the objects that are opened inside it. */
export interface Opening {
  readonly shapes: Shapes
  readonly reading: Reading
  readonly slots: { count: number }
  /** An object around this one may be null or absent. */
  readonly mayLack?: boolean
}

const readField = (field: Field, { shapes, reading }: Opening, site: Site): Node => {
  const read = shapes.read(field.shape, reading, site)
  const cuts = cyclesIn(reading) === 'cut' && isRecursive(field.shape)
  const cut = (node: Node): Node => (cuts ? cutting(node, shapeOfField(field), reading.env) : node)
  if (!field.optional) return cut(read)
  // As in io-ts, a codec with a default gives it for an absent optional field, and any other says nothing.
  const mayFill = reading.mode === 'wire' && membersOf(field.shape).some(mayConvertAbsence)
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

const isRecursive = (shape: Shape): boolean => contains(shape, (part) => part.kind === 'lazy')

/** Whether the object in a field is opened too, though no route looks into it. */
const isInlined = ({ shape }: Field, object: Struct, reading: Reading): boolean =>
  present(shape).kind === 'struct' && !object.class && weightOf(shape) <= HEAVY && cyclesIn(reading) === 'error'

const NOT_NEEDED: Demand = { whole: false, children: /* @__PURE__ */ new Map() }

interface OpenedField extends Opened {
  readonly isFused?: boolean
}

const openField = (field: Field, opening: Opening, site: Site, need: Demand): OpenedField => {
  const { reading, slots, mayLack = false } = opening
  const shape = shapeOfField(field)
  const object = structIn(shape, reading.mode)
  if (object && (need.children.size > 0 || (!need.fuse && isInlined(field, object, reading))))
    return openStruct(shape, object, opening, site, need)
  const fused = need.fuse?.(shape, reading, site, mayLack)
  const discard = !need.whole && need.children.size === 0
  const own = discard === (reading.discard ?? false) ? opening : { ...opening, reading: { ...reading, discard } }
  const node = fused ?? chain(guardOfUndeclared(shape, need, site), readField(field, own, site))
  const slot = slots.count++
  return { read: { slot, node }, value: { kind: 'slot', slot }, isFused: fused !== undefined }
}

/** Lets through only what can be the object. */
const gateOf = (shape: Shape, object: Struct, { mode, isTarget }: Reading, site: Site): Node => {
  const other = miss(describe(shape.kind === 'union' && admits(shape, null) ? shape : object), site)
  if (object.class && mode === 'typed' && !isTarget) return branch([object.class.is], SAME, other)
  const keys = object.fields.map((field) => field.key)
  return branch([RECORD], refusingContainers(keys, site), other)
}

/** What runs before and after an object's fields: the mark that shows a cycle back to it, and the test for undeclared keys. */
const aroundFields = (
  object: Struct,
  isMarked: boolean,
  { shapes, reading }: Opening,
  site: Site,
): Pick<Read, 'enter' | 'leave'> => {
  const rejecting = object.closed && rejectingUnknown(object, object.closed, site)
  if (!isMarked) return { leave: rejecting }
  const mark = marking(shapes.calleeFor(object, { ...reading, discard: false }), site, !reading.isInsideCall)
  const leave: Op = (value, place, run) => {
    mark.leave(value, place, run)
    return rejecting?.(value, place, run)
  }
  return { enter: mark.enter, leave }
}

/** The decoded object, made of the values of its fields. An instance passes as it is, unless it is to be rebuilt. */
const copyOf = (
  object: Struct,
  self: Expr,
  fields: ReadonlyMap<string, Opened>,
  reading: Reading,
  site: Site,
): Expr => {
  const copy: Expr = {
    kind: 'make',
    fields: object.fields.map((field) => ({
      key: field.key,
      value: (fields.get(field.key) as Opened).value,
      always: !admits(shapeOfField(field), undefined),
    })),
  }
  const { class: type } = object
  if (!type) return copy
  const constructed = feed(copy, apply(`making a ${type.name}`, site, type.construct))
  if (reading.rebuild) return constructed
  return { kind: 'if', test: feed(self, branch([type.is], give(true), give(false))), yes: self, no: constructed }
}

/** `shape` is the object, and may add null and absence to it. */
export const openStruct = (shape: Shape, object: Struct, outer: Opening, site: Site, demand: Demand): Opened => {
  const { reading } = outer
  const slot = outer.slots.count++
  const lacks = [null, undefined].filter((value) => admits(shape, value))
  const opening = lacks.length > 0 ? { ...outer, mayLack: true } : outer
  const fields = new Map<string, OpenedField>()
  const members = object.fields.map((field): Member => {
    const { key } = field
    const at = down(site, [key])
    const own = demand.children.get(key) ?? NOT_NEEDED
    const opened = openField(field, opening, at, demand.whole && !own.whole ? { ...own, whole: true } : own)
    fields.set(key, opened)
    return { key, site: at, isMember: object.members === true, ...opened.read }
  })

  // A recursive mapping sees for itself the cycles through the fields that it maps.
  const mayRecur = (field: Field): boolean => !fields.get(field.key)?.isFused && isRecursive(field.shape)
  const isMarked =
    present(shape).kind === 'lazy' &&
    cyclesIn(reading) === 'error' &&
    (!reading.isInsideCall || object.fields.some(mayRecur))
  const node = branch(lacks.length > 0 ? [literal(...lacks)] : [], SAME, gateOf(shape, object, reading, site))
  const read: Read = {
    slot,
    node,
    members,
    isPresent: lacks.length === 0,
    ...aroundFields(object, isMarked, opening, site),
  }

  const self: Expr = { kind: 'slot', slot }
  const copy = copyOf(object, self, fields, reading, site)
  // An object that is not there, or that failed for an undeclared key, has no copy.
  const isSure = !opening.mayLack && !object.closed && members.length > 0
  return { read, fields, value: isSure ? copy : { kind: 'if', test: feed(self, IS_PRESENT), yes: copy, no: self } }
}
