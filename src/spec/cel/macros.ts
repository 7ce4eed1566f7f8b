// The calls whose arguments are not simply evaluated first.
import type { ASTNode } from '@marcbachmann/cel-js'
import { isArray } from '../../model/access.js'
import { list, present, union, UNKNOWN } from '../../model/shape/shape.js'
import { kindsOf, mayBe, showKinds } from '../kinds.js'
import { sortedBy } from './compare.js'
import { conditionOf } from './logic.js'
import { andThen, deciding, finishing, keeping, mapping, type Items, type Loop, type Pass } from './loop.js'
import { BOOLEAN, itemShapeOf, listTrailOf, wrongKind, type Checker, type Known, type Term } from './terms.js'
import { extended } from './trail.js'
import { itemsOf, keysOfMap, kindOfValue, made, type Frame, type List } from './values.js'

/** `nodes` start with the receiver, if the macro has one. Gives `undefined` for arguments of the wrong form. */
type Macro = (node: ASTNode, nodes: ReadonlyArray<ASTNode>, checker: Checker) => Term | undefined

/** A macro's loop, and what is known of a list of some of its items. */
interface Over extends Loop {
  readonly picked: Known
}

/** What a macro makes of the items that it goes through. */
interface Fold extends Known {
  readonly pass: Pass<unknown>
}

const itemsIn = (frame: Frame, range: Term, value: unknown): Items => {
  if (isArray(value)) return itemsOf(frame, value)
  const kind = kindOfValue(value)
  if (kind === 'object') return keysOfMap(frame, value as object)
  return kind === 'array' ? itemsOf(frame, value as List) : wrongKind(frame, range, 'array | object', value)
}

/** A macro such as `list.map(x, body)`. */
const looping =
  (make: (loop: Over, body: ReadonlyArray<Term>, checker: Checker) => Fold | undefined): Macro =>
  (node, [receiver, variable, ...rest], checker) => {
    if (!receiver || variable?.op !== 'id') return undefined
    const range = checker.owner(receiver)
    const kinds = kindsOf(range.shape)
    if (!mayBe(kinds, 'array') && !mayBe(kinds, 'object')) {
      return checker.report(node, `a macro works on an array or an object, and this is ${showKinds(kinds)}`)
    }
    checker.read(range, kinds?.has('object') ? 'used' : 'entered')
    const shape = mayBe(kinds, 'object') ? UNKNOWN : itemShapeOf(range.shape)
    const itemsFrom = listTrailOf(range)
    const itemIn = (slot: number): Known => ({ shape, trail: extended(itemsFrom, { itemIn: slot }) })
    const [inner, slot] = checker.binding(variable.args, itemIn)
    // An item costs as much as the body is long, which no count of its nodes exceeds.
    const cost = 1 + Math.ceil((node.end - variable.end) / 4)
    const loop: Over = { slot, cost, trail: itemIn(slot).trail, picked: { shape: list(shape), itemsFrom } }
    const fold = make(loop, rest.map(inner.term), inner)
    if (!fold) return undefined
    const { pass, ...known } = fold
    return {
      node,
      ...known,
      run: (frame) => pass.run(frame, itemsIn(frame, range, range.run(frame))),
      write: (out) => pass.write(out, out.local(`${out.use(itemsIn)}(f,${out.use(range)},${out.part(range)})`)),
    }
  }

/** A macro whose body is one condition. */
const testing = (make: (loop: Over, holds: Term) => Fold): Macro =>
  looping((loop, [test, extra], checker) => (test && !extra ? make(loop, conditionOf(test, checker)) : undefined))

const quantifier = (decisive: boolean): Macro =>
  testing((loop, holds) => ({ shape: BOOLEAN, pass: deciding(loop, holds, decisive) }))

const existsOne: Macro = testing((loop, holds) => ({
  shape: BOOLEAN,
  pass: finishing(keeping(loop, holds), (_, kept) => kept.length === 1),
}))

const filter: Macro = testing((loop, holds) => ({ ...loop.picked, pass: finishing(keeping(loop, holds), made) }))

const map: Macro = looping((loop, body, checker) => {
  const [result, test, extra] = [...body].reverse()
  if (!result || extra) return undefined
  const results = finishing(mapping(loop, result), made)
  return {
    shape: list(result.shape),
    pass: test ? andThen(keeping(loop, conditionOf(test, checker)), results) : results,
  }
})

const sortBy: Macro = looping((loop, [key, extra]) => {
  if (!key || extra) return undefined
  const pass = finishing(mapping(loop, key), (frame, keys, items) => made(frame, sortedBy(frame, items, keys)))
  return { ...loop.picked, pass }
})

const has: Macro = (node, [field, extra], { term }) => {
  if (extra || (field?.op !== '.' && field?.op !== '.?')) return undefined
  const value = term(field)
  return {
    node,
    shape: BOOLEAN,
    run: (frame) => value.run(frame) !== undefined,
    write: (out) => out.local(`${out.part(value)}!==undefined`),
  }
}

const bind: Macro = (node, [variable, value, body, extra], { owner, read, binding }) => {
  if (variable?.op !== 'id' || !value || !body || extra) return undefined
  const bound = owner(value)
  read(bound, 'entered')
  const [inner, slot] = binding(variable.args, () => bound)
  const result = inner.term(body)
  return {
    node,
    shape: result.shape,
    run: (frame) => {
      frame.variables[slot] = bound.run(frame)
      return result.run(frame)
    },
    write: (out) => {
      out.put(`f.variables[${slot}]=${out.part(bound)};`)
      return out.part(result)
    },
  }
}

const orValue: Macro = (node, nodes, { term }) => {
  const [value, fallback, extra] = nodes.map(term)
  if (!value || !fallback || extra) return undefined
  return {
    node,
    shape: union([present(value.shape), fallback.shape]),
    // So that `source.lines.orValue([]).map(x, ...)` still blames the line.
    itemsFrom: mayBe(kindsOf(value.shape), 'array') ? listTrailOf(value) : undefined,
    run: (frame) => value.run(frame) ?? fallback.run(frame),
    write: (out) => {
      const result = out.local(out.part(value))
      out.put(`if(${result}==null){`)
      out.put(`${result}=${out.part(fallback)}}`)
      return result
    },
  }
}

/** Each macro with the way to write it. */
export const MACROS: Readonly<Record<string, readonly [Macro, usage: string]>> = {
  has: [has, 'has(object.field)'],
  'cel.bind': [bind, 'cel.bind(name, value, result)'],
  '.orValue': [orValue, 'value.orValue(fallback)'],
  '.all': [quantifier(false), 'list.all(x, test)'],
  '.exists': [quantifier(true), 'list.exists(x, test)'],
  '.exists_one': [existsOne, 'list.exists_one(x, test)'],
  '.filter': [filter, 'list.filter(x, test)'],
  '.map': [map, 'list.map(x, result) or list.map(x, test, result)'],
  '.sortBy': [sortBy, 'list.sortBy(x, key)'],
}
