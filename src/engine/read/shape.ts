// Shape -> node: reading a value by its codec. The result is a copy that holds only what the codec declares.
import { mismatch, Refusal, settled } from '../../model/error.js'
import {
  converts,
  describe,
  isUnknown,
  leaf,
  solid,
  STRING,
  type Mode,
  type OfKind,
  type Shape,
  type Solid,
} from '../../model/shape/shape.js'
import { isScalar } from '../../plan/infer.js'
import { overArray, overMap, overRecord, overSet, recordKey } from '../collections.js'
import {
  alsoChecking,
  apply,
  branch,
  chain,
  miss,
  NO_VALUE,
  SAME,
  type Member,
  type Node,
  type Read,
} from '../program.js'
import { calleeOf, calling, guarded, HEAVY, weightOf, type Callee } from '../recursion.js'
import { down, ROOT, type Site } from '../run.js'
import { readCustom } from './custom.js'
import { readIntersection, refusingContradictions } from './intersection.js'
import { cyclesIn, type Reading } from './reading.js'
import { openStruct, type Shapes } from './struct.js'
import { missOf, readUnion } from './union.js'

export type { Reading }

const calleeFor = (shape: Solid, reading: Reading): Callee => {
  const { env, mode, discard, isTarget, rebuild, isCut, isStored, isDecoded } = reading
  return calleeOf(env, shape, [mode, !discard, !isTarget, !rebuild, !isCut, !isStored, !isDecoded].join(), () =>
    readSolid(shape, reading, ROOT),
  )
}

export const readShape = (shape: Shape, reading: Reading, site: Site): Node => {
  const found = solid(shape)
  const cycles = cyclesIn(reading)
  const recurs = shape.kind === 'lazy'
  // To keep identity, every object must be remembered, not only those at a recursive step.
  if (recurs || (reading.env.preserve && ['struct', 'list', 'dict', 'tuple'].includes(found.kind))) {
    const remembers = cycles === 'preserve' || (reading.env.remembersChecks && !reading.discard)
    const guard = {
      cycles,
      result: found,
      deepens: recurs,
      isLevel: recurs && cycles === 'cut',
      isCheck: reading.mode === 'typed' && remembers,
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
  if (nonEmpty || reading.isTarget || isScalar(base) || converts(base)) return chain(read, judge)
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
        const demand = { whole: !reading.discard || !!shape.class, children: new Map() }
        const { read, value } = openStruct(
          shape,
          shape,
          { shapes: SHAPES, reading: { ...reading, mode }, slots },
          site,
          demand,
        )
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

export const SHAPES: Shapes = { read: readShape, calleeFor }
