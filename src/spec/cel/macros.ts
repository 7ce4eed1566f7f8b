// The calls whose arguments are not simply evaluated first.
import type { ASTNode } from '@marcbachmann/cel-js'
import { list, present, union, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { kindsOf, mayBe, showKinds } from '../kinds.js'
import { BOOLEAN, conditionOf, itemShapeOf, wrongKind, type Report, type Term } from './terms.js'
import { dataOf, itemsOf, keysOf, kindOfValue, made, spend, Stop, type Frame, type List } from './values.js'

/** Checks the parts of an expression, with the variables that hold at one place in it. */
export interface Checker {
  readonly term: (node: ASTNode) => Term
  readonly report: Report
  /** A checker that knows one more variable, and the slot of that variable in a frame. */
  readonly binding: (name: string, shape: Shape) => readonly [Checker, number]
}

/** `nodes` start with the receiver, if the macro has one. Gives `undefined` for arguments of the wrong form. */
type Macro = (node: ASTNode, nodes: ReadonlyArray<ASTNode>, checker: Checker) => Term | undefined

/** CEL's `||` over any number of tests: one that gives `decisive` settles it, even if another failed. */
export const decide = (count: number, test: (index: number) => boolean, decisive: boolean, frame: Frame): boolean => {
  let failure: Stop | undefined
  for (let index = 0; index < count; index++) {
    try {
      if (test(index) === decisive) return decisive
    } catch (cause) {
      if (!(cause instanceof Stop) || cause.isFinal) throw cause
      spend(frame, 200)
      failure ??= cause
    }
  }
  if (failure) throw failure
  return !decisive
}

interface Loop {
  readonly item: Shape
  readonly body: ReadonlyArray<Term>
  readonly items: (frame: Frame) => ReadonlyArray<unknown>
  /** Sets the variable, and gives the frame back. */
  readonly at: (frame: Frame, item: unknown) => Frame
}

const looping =
  (make: (loop: Loop, report: Report) => Omit<Term, 'node'> | undefined): Macro =>
  (node, [receiver, variable, ...rest], { term, report, binding }) => {
    if (!receiver || variable?.op !== 'id') return undefined
    const range = term(receiver)
    const kinds = kindsOf(range.shape)
    if (!mayBe(kinds, 'array') && !mayBe(kinds, 'object')) {
      return report(node, `a macro works on an array or an object, and this is ${showKinds(kinds)}`)
    }
    const item = mayBe(kinds, 'object') ? UNKNOWN : itemShapeOf(range.shape)
    const [inner, slot] = binding(variable.args, item)
    // A lap costs as much as its body is long, which no count of its nodes exceeds.
    const lap = 1 + Math.ceil((node.end - variable.end) / 4)
    const loop: Loop = {
      item,
      body: rest.map(inner.term),
      items: (frame) => {
        const value = range.run(frame)
        const kind = kindOfValue(value)
        if (kind === 'object') return keysOf(frame, value as object)
        return kind === 'array' ? itemsOf(frame, value as List) : wrongKind(range, 'array | object', value)
      },
      at: (frame, value) => {
        spend(frame, lap)
        frame.variables[slot] = dataOf(value)
        return frame
      },
    }
    const result = make(loop, report)
    return result && { ...result, node }
  }

const testing = (
  shape: (item: Shape) => Shape,
  run: (loop: Loop, holds: (frame: Frame) => boolean, frame: Frame) => unknown,
): Macro =>
  looping((loop, report) => {
    const [test, extra] = loop.body
    if (!test || extra) return undefined
    const holds = conditionOf(test, report)
    return { shape: shape(loop.item), run: (frame) => run(loop, holds, frame) }
  })

const quantifier = (decisive: boolean): Macro =>
  testing(
    () => BOOLEAN,
    ({ items, at }, holds, frame) => {
      const all = items(frame)
      return decide(all.length, (index) => holds(at(frame, all[index])), decisive, frame)
    },
  )

const kept = ({ items, at }: Loop, holds: (frame: Frame) => boolean, frame: Frame): ReadonlyArray<unknown> =>
  items(frame).filter((item) => holds(at(frame, item)))

const map: Macro = looping((loop, report) => {
  const [result, test, extra] = [...loop.body].reverse()
  if (!result || extra) return undefined
  const holds = test && conditionOf(test, report)
  return {
    shape: list(result.shape),
    run: (frame) => {
      const items = holds ? kept(loop, holds, frame) : loop.items(frame)
      return made(
        frame,
        Array.from(items, (item) => result.run(loop.at(frame, item))),
      )
    },
  }
})

const has: Macro = (node, [field, extra], { term }) => {
  if (extra || (field?.op !== '.' && field?.op !== '.?')) return undefined
  const { run } = term(field)
  return { node, shape: BOOLEAN, run: (frame) => run(frame) !== undefined }
}

const bind: Macro = (node, [variable, value, body, extra], { term, binding }) => {
  if (variable?.op !== 'id' || !value || !body || extra) return undefined
  const bound = term(value)
  const [inner, slot] = binding(variable.args, bound.shape)
  const { shape, run } = inner.term(body)
  return { node, shape, run: (frame) => ((frame.variables[slot] = bound.run(frame)), run(frame)) }
}

const orValue: Macro = (node, nodes, { term }) => {
  const [value, fallback, extra] = nodes.map(term)
  if (!value || !fallback || extra) return undefined
  const shape = union([present(value.shape), fallback.shape])
  return { node, shape, run: (frame) => value.run(frame) ?? fallback.run(frame) }
}

/** Each macro with the way to write it. */
export const MACROS: Readonly<Record<string, readonly [Macro, usage: string]>> = {
  has: [has, 'has(object.field)'],
  'cel.bind': [bind, 'cel.bind(name, value, result)'],
  '.orValue': [orValue, 'value.orValue(fallback)'],
  '.all': [quantifier(false), 'list.all(x, test)'],
  '.exists': [quantifier(true), 'list.exists(x, test)'],
  '.exists_one': [
    testing(
      () => BOOLEAN,
      (loop, holds, frame) => kept(loop, holds, frame).length === 1,
    ),
    'list.exists_one(x, test)',
  ],
  '.filter': [testing(list, (loop, holds, frame) => made(frame, kept(loop, holds, frame))), 'list.filter(x, test)'],
  '.map': [map, 'list.map(x, result) or list.map(x, test, result)'],
}
