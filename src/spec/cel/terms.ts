// A term is a part of an expression that has been checked: what is known of its value, and how to work it out.
import type { ASTNode } from '@marcbachmann/cel-js'
import { kindOf, mismatch } from '../../model/error.js'
import { leaf, membersOf, union, type Shape } from '../../model/shape/shape.js'
import { itemOf } from '../../plan/infer.js'
import { kindsOf, mayBe } from '../kinds.js'
import type { Writable } from './generate.js'
import { pathAlong, type Trail } from './trail.js'
import { Stop, type Frame } from './values.js'

/** What is known of a value before the expression runs. */
export interface Known {
  readonly shape: Shape
  /** Where it is in a variable, if it only reads that. */
  readonly trail?: Trail | undefined
  /** For a list that is made of some of another's items: where that one is. */
  readonly itemsFrom?: Trail | undefined
}

export interface Term extends Known, Writable {
  readonly node: ASTNode
  /** Its value, if it is written as a literal. */
  readonly literal?: unknown
  /** Its place in a frame, if it is a variable. */
  readonly slot?: number
}

/** Notes a fault of the expression, and gives a term that lets the checking go on. */
export type Report = (node: ASTNode, message: string) => Term

/** Checks the parts of an expression, with the variables that hold at one place in it. */
export interface Checker {
  /** A part whose whole value is used. */
  readonly term: (node: ASTNode) => Term
  /** A part of which only some may be read. Its user says how much, by the trail of its own result or by `read`. */
  readonly owner: (node: ASTNode) => Term
  readonly read: (known: Known, how: 'used' | 'entered') => void
  readonly report: Report
  /** Makes a term that has no node of its own ready to be run by another. */
  readonly finish: (term: Term) => Term
  /** A checker that knows one more variable, and the slot of that variable in a frame. */
  readonly binding: (name: string, known: (slot: number) => Known) => readonly [Checker, number]
}

export const BOOLEAN: Shape = leaf('boolean')

export const textOf = ({ node }: Term): string => {
  const text = node.input.slice(node.start, node.end).replace(/\s+/g, ' ')
  return text.length > 60 ? `${text.slice(0, 57)}...` : text
}

/** Lays a failure at a part of the first variable, which is what errors point into, unless it has its place already. */
export const blaming = (cause: unknown, trail: Trail | undefined, frame: Frame): unknown => {
  if (!(cause instanceof Stop) || cause.blame || trail?.slot !== 0) return cause
  const variables = [...frame.variables]
  cause.blame = () => pathAlong(trail, variables)
  return cause
}

/** Ends an evaluation at a term whose value is of no use there. */
export const wrongKind = (frame: Frame, term: Term, expected: string, value: unknown): never => {
  const found = value === undefined ? 'is missing' : `is ${kindOf(value)}`
  const message = `the expression needs ${expected} for ${textOf(term)}, which ${found}`
  throw blaming(new Stop({ ...mismatch(expected, value), message }), term.trail, frame)
}

/** What a macro's variable, or an index, finds in a value of this shape. */
export const itemShapeOf = (shape: Shape): Shape =>
  union(membersOf(shape).flatMap((member) => (mayBe(kindsOf(member), 'array') ? itemOf(member) : [])))

/** Where the list is whose items a term's items are. */
export const listTrailOf = ({ trail, itemsFrom }: Known): Trail | undefined => trail ?? itemsFrom
