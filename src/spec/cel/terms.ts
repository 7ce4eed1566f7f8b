// A term is a part of an expression that has been checked: what is known of its value, and how to work it out.
import type { ASTNode } from '@marcbachmann/cel-js'
import { isArray } from '../../model/access.js'
import { kindOf, mismatch } from '../../model/error.js'
import { suggest } from '../../model/names.js'
import type { Path } from '../../model/path.js'
import { childOf, fieldsOf } from '../../model/shape/path.js'
import { leaf, membersOf, outline, union, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { itemOf } from '../../plan/infer.js'
import { clashes, kindsOf, mayBe, showKinds, type Kind, type Kinds } from '../kinds.js'
import { wholeOf } from './operators.js'
import type { Overload } from './overload.js'
import { dataOf, fieldOf, itemsOf, kindOfValue, made, spend, Stop, textSteps } from './values.js'
import type { Frame, List } from './values.js'

export interface Term {
  readonly node: ASTNode
  readonly shape: Shape
  readonly run: (frame: Frame) => unknown
  /** Its value, if it is written as a literal. */
  readonly literal?: unknown
  /** Where it is in the value that errors point into, if it only reads that. */
  readonly path?: Path
}

/** Notes a fault of the expression, and gives a term that lets the checking go on. */
export type Report = (node: ASTNode, message: string) => Term

export const BOOLEAN: Shape = leaf('boolean')

const shapeOfKind = (kind: Kind | 'any'): Shape => {
  if (kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'array') return leaf(kind)
  return kind === 'Date' ? leaf('date') : UNKNOWN
}

const textOf = ({ node }: Term): string => {
  const text = node.input.slice(node.start, node.end).replace(/\s+/g, ' ')
  return text.length > 60 ? `${text.slice(0, 57)}...` : text
}

/** Ends an evaluation at a term whose value is of no use there. */
export const wrongKind = (term: Term, expected: string, value: unknown): never => {
  const problem = mismatch(expected, value)
  const found = value === undefined ? 'is missing' : `is ${kindOf(value)}`
  const message = `the expression needs ${expected} for ${textOf(term)}, which ${found}`
  throw new Stop({ ...problem, message, path: term.path ?? [], lands: [] })
}

/** A term as a condition. What is absent or null does not hold. */
export const conditionOf = (term: Term, report: Report): ((frame: Frame) => boolean) => {
  if (clashes(term.shape, BOOLEAN)) {
    const kinds = showKinds(kindsOf(term.shape))
    report(term.node, `${textOf(term)} is ${kinds}, where a boolean is needed; compare it, or use has()`)
  }
  return (frame) => {
    const value = term.run(frame) ?? false
    return typeof value === 'boolean' ? value : wrongKind(term, 'boolean', value)
  }
}

const isMap = (shape: Shape): boolean => membersOf(shape).some((member) => outline(member).kind === 'dict')

/** Whether a codec says that the field may be behind a `getX()` method. */
const declares = (shape: Shape, key: string): boolean =>
  membersOf(shape)
    .map(outline)
    .some((found) => found.kind === 'struct' && (found.class ?? found.members) && childOf(found, key))

/** `owner.key`, which is absent if its owner is. */
export const selection = (node: ASTNode, owner: Term, key: string, report: Report): Term => {
  const kinds = kindsOf(owner.shape)
  if (!mayBe(kinds, 'object')) {
    const advice = key === 'length' ? '; use size()' : ''
    return report(node, `${textOf(owner)} is ${showKinds(kinds)}, so it has no field ${JSON.stringify(key)}${advice}`)
  }
  const shape = childOf(owner.shape, key) ?? (isMap(owner.shape) ? UNKNOWN : undefined)
  if (!shape) {
    const known = fieldsOf(owner.shape).map((field) => field.key)
    return report(node, `${textOf(owner)} has no field ${JSON.stringify(key)}${suggest(key, known)}`)
  }
  const isDeclared = declares(owner.shape, key)
  return {
    node,
    shape,
    path: owner.path && [...owner.path, key],
    run: (frame) => {
      const value = owner.run(frame)
      if (value == null) return undefined
      return kindOfValue(value) === 'object' ? fieldOf(value, key, isDeclared) : wrongKind(owner, 'object', value)
    },
  }
}

/** `owner[index]`, which is absent past the end of a list. */
export const indexing = (node: ASTNode, owner: Term, index: Term, report: Report): Term => {
  if (typeof index.literal === 'string') return selection(node, owner, index.literal, report)
  const kinds = kindsOf(owner.shape)
  if (!mayBe(kinds, 'array') && !mayBe(kinds, 'object')) {
    return report(node, `${textOf(owner)} is ${showKinds(kinds)}, so it cannot be indexed`)
  }
  return {
    node,
    shape: mayBe(kinds, 'object') ? UNKNOWN : itemShapeOf(owner.shape),
    path: owner.path && typeof index.literal === 'number' ? [...owner.path, index.literal] : undefined,
    run: (frame) => {
      const [value, key] = [owner.run(frame), index.run(frame)]
      const kind = kindOfValue(value)
      if (value == null) return undefined
      if (kind === 'object') return fieldOf(value, key)
      if (kind !== 'array') return wrongKind(owner, 'array | object', value)
      if (typeof key !== 'number' && typeof key !== 'bigint') return wrongKind(index, 'number', key)
      return dataOf((isArray(value) ? value : itemsOf(frame, value as List))[wholeOf(key)])
    },
  }
}

/** What a macro's variable, or an index, finds in a value of this shape. */
export const itemShapeOf = (shape: Shape): Shape =>
  union(membersOf(shape).flatMap((member) => (mayBe(kindsOf(member), 'array') ? itemOf(member) : [])))

const accepts = (wanted: Kind | 'any' | undefined, kinds: Kinds): boolean =>
  wanted !== undefined && (wanted === 'any' || mayBe(kinds, wanted))

/** An operator or built-in function on some terms. Overloads that can never apply are dropped now. */
export const application = (
  node: ASTNode,
  name: string,
  overloads: ReadonlyArray<Overload>,
  terms: ReadonlyArray<Term>,
  report: Report,
): Term => {
  const known = terms.map((term) => kindsOf(term.shape))
  const open = overloads.filter(
    ({ takes }) => takes.length === terms.length && known.every((kinds, at) => accepts(takes[at], kinds)),
  )
  if (open.length === 0) {
    const offered = overloads.map(({ takes }) => `(${takes.join(', ')})`).join(', ')
    return report(node, `${name} cannot take (${known.map(showKinds).join(', ')}); it takes ${offered}`)
  }
  try {
    for (const { vet } of open) vet?.(terms.map((term) => term.literal))
  } catch (cause) {
    if (cause instanceof Stop) return report(node, cause.problem.message)
    throw cause
  }

  /** Blames the first argument that no overload takes after those before it. */
  const refuse = (values: ReadonlyArray<unknown>): never => {
    let left = open
    for (const [at, term] of terms.entries()) {
      const fitting = left.filter(({ takes }) => takes[at] === 'any' || takes[at] === kindOfValue(values[at]))
      if (fitting.length === 0)
        wrongKind(term, [...new Set(left.map(({ takes }) => takes[at]))].join(' | '), values[at])
      left = fitting
    }
    throw new Error('an overload was overlooked')
  }

  return {
    node,
    shape: union([...new Set(open.map(({ gives }) => gives))].map(shapeOfKind)),
    run: (frame) => {
      const values = terms.map((term) => term.run(frame))
      const overload =
        open.find(({ takes }) => takes.every((kind, at) => kind === 'any' || kind === kindOfValue(values[at]))) ??
        refuse(values)
      for (const value of values) if (typeof value === 'string') spend(frame, textSteps(value.length))
      // The values are of the kinds that the overload takes.
      const result = overload.run(values as never, frame)
      return overload.gives === 'array' ? made(frame, result) : result
    },
  }
}
