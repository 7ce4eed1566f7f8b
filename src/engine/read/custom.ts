// Codecs that only their own functions can run.
import type * as t from 'io-ts'
import { isObject } from '../../model/access.js'
import { mismatch, Refusal, settled, type Problem } from '../../model/error.js'
import { problemsOfValidation } from '../../model/failure.js'
import {
  contains,
  containsSchema,
  NULLISH,
  UNKNOWN,
  type Custom,
  type Inner,
  type Mode,
  type Outputs,
  type Recheck,
  type Shape,
} from '../../model/shape/shape.js'
import { tellStructure } from '../../model/shape/foreign.js'
import { refusalOf, undeclaredIn, type Undeclared } from '../../model/shape/probe/unchecked.js'
import { pathOnWire } from '../../model/shape/path.js'
import { movesPaths } from '../../model/shape/wrapper.js'
import { apply, branch, chain, closure, SAME, type Node } from '../program.js'
import { attempt, down, FAIL, through, type Site } from '../run.js'
import { unnoticed, watching } from '../strays/watch.js'
import { withStrippedInstances } from './instances.js'
import { type Reading } from './reading.js'
import { toNone, toSome } from '../collections.js'
import { memo } from '../../model/memo.js'

/** A codec's `validate`, giving a value or a `Refusal` with one problem for each bad value. */
const validating =
  (codec: t.Mixed) =>
  (actual: unknown): unknown => {
    const result = settled(codec.validate(actual, [{ key: '', type: codec, actual }]))
    if (result._tag === 'Right') return result.right
    const problems = problemsOfValidation(result.left, codec.name)
    return problems.length > 0 ? new Refusal(...problems) : new Refusal(mismatch(codec.name, actual))
  }

type ReadShape = (shape: Shape, reading: Reading, site: Site) => Node

const nameOf = ({ codec }: Custom): string => `the codec ${codec.name}`

const isClosed = (shape: Shape): boolean =>
  contains(shape, (part) =>
    part.kind === 'custom' ? !!part.recheck?.isClosed : part.kind === 'struct' && !!part.closed,
  )

/** Leaves the undeclared keys of an opaque codec's valid value behind, if the value shows which those are. */
const stripping = ({ suspected }: Custom, reading: Reading, site: Site, read: ReadShape): Node => {
  if (!suspected) return SAME
  return closure((build) => {
    const opFor = memo((shape: Shape) => build(read(shape, { ...reading, mode: 'typed' }, site)))
    return (value, place, run) => {
      const shape = suspected.shownBy(value)
      return shape ? opFor(shape)(value, place, run) : value
    }
  })
}

/** Refuses an opaque codec's valid value for each undeclared key in it. */
const refusingUndeclared = (shape: Custom, site: Site): Node =>
  apply(nameOf(shape), site, (value) => {
    const undeclared = unnoticed(() => undeclaredIn(shape.codec, value))
    return undeclared.size > 0 ? refusalOf(undeclared) : value
  })

/** What is done about the undeclared keys of an opaque codec's valid value. Those left in it must not reach a result. */
const sealing = (shape: Custom, reading: Reading, site: Site, read: ReadShape): Node => {
  const { codec, closed, mayLeak } = shape
  const strip = stripping(shape, reading, site, read)
  if (closed) return chain(refusingUndeclared(shape, site), strip)
  if (!mayLeak || reading.isStored || reading.discard) return strip
  const message = `is not declared, and would come out, since ${tellStructure(codec.name)}`
  const find = (value: unknown): Undeclared => undeclaredIn(codec, value)
  return chain(strip, watching(nameOf(shape), find, { code: 'invalid_mapping', message }, site))
}

/** No route can go into an opaque target, which may be why a value does not fit it. */
const misfitOf = ({ codec, mayLeak }: Custom, value: unknown, { isTarget }: Reading): Problem => {
  const problem = mismatch(codec.name, value)
  const mayHelp = mayLeak && isTarget && isObject(value)
  return mayHelp ? { ...problem, message: `${problem.message}; ${tellStructure(codec.name)}` } : problem
}

/** Checks a value as the output of a schema, unless the run knows it to be one. */
const rechecking = (strip: Node, judge: Node, { outputs }: Recheck, { isDecoded }: Reading): Node => {
  if (!outputs) return isDecoded ? strip : chain(strip, judge)
  return closure((build) => {
    const trusting = build(strip)
    const judging = build(chain(strip, judge))
    return (value, place, run) => {
      if (isDecoded) outputs.note(run, value)
      return (isDecoded || outputs.has(run, value) ? trusting : judging)(value, place, run)
    }
  })
}

const noting = (node: Node, outputs: Outputs | undefined): Node => {
  if (!outputs) return node
  return closure((build) => {
    const decode = build(node)
    return (value, place, run) => {
      const output = decode(value, place, run)
      if (output !== FAIL) outputs.note(run, output, value)
      return output
    }
  })
}

const checking = (shape: Custom, reading: Reading, site: Site, read: ReadShape): Node => {
  const { codec, like, recheck } = shape
  if (recheck) {
    const strip = like ? read(recheck.strip(like), { ...reading, discard: false }, site) : SAME
    return rechecking(strip, apply(nameOf(shape), site, recheck.judge), recheck, reading)
  }
  if (like) return read(like, reading, site)
  const judge = (value: unknown): unknown => (codec.is(value) ? value : new Refusal(misfitOf(shape, value, reading)))
  return chain(apply(nameOf(shape), site, judge), sealing(shape, reading, site, read))
}

/** Runs the codec's own `validate`, and leaves behind the undeclared keys that it lets through. */
const decoding = (shape: Custom, reading: Reading, site: Site, read: ReadShape): Node => {
  const { codec, like = UNKNOWN, inner } = shape
  const structure = like.kind === 'refined' && like.isOwnTest ? like.base : like
  const isStrict = isClosed(structure)
  const { decode = validating(codec) } = (isStrict && shape.whenClosed) || shape
  const hasSchema = containsSchema(structure)
  const decoded: Reading = { ...reading, mode: 'typed', isDecoded: hasSchema }
  const validate = withStrippedInstances(shape, apply(nameOf(shape), site, decode), (fields) =>
    read(fields, { ...decoded, discard: false }, site),
  )
  const strip = shape.like ? read(structure, decoded, site) : sealing(shape, reading, site, read)
  const node = noting(chain(reading.env.wrap?.(validate, site) ?? validate, strip), shape.recheck?.outputs)
  // A `t.strict` inside, or another library's schema, would drop the undeclared keys before `M.strict` saw them.
  if (!isStrict || !(inner?.isExact || (inner && hasSchema))) return node
  const rejecting = read(structure, { ...reading, discard: true }, site)
  return branch([NULLISH], node, afterChecking(inner.isExact ? rejecting : forKeysAlone(rejecting), node))
}

/** A check that fails only if undeclared keys are all that it objects to. The wrapper may have a fallback for the rest. */
const forKeysAlone = (check: Node): Node =>
  closure((build) => {
    const op = build(check)
    return (value, place, run) => {
      const [, errors] = attempt(op, value, place, run)
      const isAboutKeys = errors.length > 0 && errors.every(({ code }) => code === 'unknown_key')
      return isAboutKeys ? op(value, place, run) : value
    }
  })

/** Runs `next` on the value itself, once `check` has passed it. */
const afterChecking = (check: Node, next: Node): Node =>
  closure((build) => {
    const first = build(check)
    const second = build(next)
    return (value, place, run) => (first(value, place, run) === FAIL ? FAIL : second(value, place, run))
  })

/** Reads by the shape inside a wrapper, as fast as if there were none. */
const handingOver = (shape: Custom, inner: Inner, reading: Reading, site: Site, read: ReadShape): Node => {
  const { key, unpack, absent } = inner
  const name = nameOf(shape)
  const when = absent?.values.length ? [absent] : []
  if (key === undefined) {
    const unpacked = unpack ? apply(name, site, (wire) => unpack(wire, inner.shape)) : SAME
    const present = chain(unpacked, read(inner.shape, reading, site))
    return when.length > 0 ? branch(when, decoding(shape, reading, site, read), present) : present
  }
  return branch(when, toNone(site), chain(read(inner.shape, reading, down(site, [key])), toSome(site)))
}

export const readCustom = (shape: Custom, reading: Reading, site: Site, read: ReadShape): Node => {
  const { wire, parse, inner } = shape
  if (reading.mode === 'typed') return checking(shape, reading, site, read)
  if (wire && parse) return chain(read(wire, reading, site), apply(nameOf(shape), site, parse))
  return inner?.absent ? handingOver(shape, inner, reading, site, read) : decoding(shape, reading, site, read)
}

/** The site at which a value is read by a shape. Errors in wire data name places in it, not in what it decodes to. */
export const siteFor = (mode: Mode, shape: Shape, site: Site): Site => {
  if (mode === 'typed' || !movesPaths(shape)) return site
  return through(site, ({ source, target }) => ({ source: pathOnWire(shape, source), target }))
}
