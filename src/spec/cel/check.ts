// CEL's syntax tree -> terms.
import type { ASTNode } from '@marcbachmann/cel-js'
import { writeKey } from '../../model/access.js'
import { settled } from '../../model/error.js'
import { suggest } from '../../model/names.js'
import { list, union, UNKNOWN } from '../../model/shape/shape.js'
import { shapeOfValue } from '../../plan/infer.js'
import { spend } from '../budget.js'
import { clashes, kindsOf, showKinds } from '../kinds.js'
import { application } from './application.js'
import { indexing, selection } from './fields.js'
import { overloadsOf, LIBRARY } from './library.js'
import { choice, conditionOf, junction, negation } from './logic.js'
import { MACROS } from './macros.js'
import { OPERATORS } from './operators.js'
import { wrongKind, type Checker, type Known, type Report, type Term } from './terms.js'
import { dataOf, Duration, made, stop, type Frame } from './values.js'

type Node<Op> = Extract<ASTNode, { op: Op }>

export interface Variable extends Known {
  readonly slot: number
}

/** What a name can mean at one place in an expression. */
export interface Scope {
  readonly variables: ReadonlyMap<string, Variable>
  readonly functions: ReadonlyMap<string, unknown>
}

const literalTerm = (node: Node<'value'>, report: Report): Term => {
  if (node.args instanceof Uint8Array) return report(node, 'there are no bytes in these expressions; use a string')
  const written: unknown = node.args?.valueOf() ?? null
  const value = typeof written === 'bigint' && Number.isSafeInteger(Number(written)) ? Number(written) : written
  return { node, shape: shapeOfValue(value, true), literal: value, run: () => value, write: (out) => out.use(value) }
}

const variableTerm = (node: Node<'id'>, { variables }: Scope, report: Report): Term => {
  const variable = variables.get(node.args)
  if (!variable) {
    return report(node, `there is no variable ${JSON.stringify(node.args)}${suggest(node.args, [...variables.keys()])}`)
  }
  const { shape, trail, itemsFrom, slot } = variable
  return {
    ...{ node, shape, trail, itemsFrom, slot },
    run: (frame) => dataOf(frame.variables[slot]),
    write: (out) => out.local(`typeof f.variables[${slot}]==='function'?undefined:f.variables[${slot}]`),
  }
}

const listTerm = (node: Node<'list'>, { term }: Checker): Term => {
  const items = node.args.map(term)
  const valuesIn = (frame: Frame): unknown => items.map((item) => item.run(frame))
  return {
    node,
    shape: list(items.length > 0 ? union(items.map((item) => item.shape)) : UNKNOWN),
    run: (frame) => made(frame, valuesIn(frame)),
    write: (out) => out.local(`${out.use(made)}(f,[${items.map((item) => out.part(item)).join()}])`),
  }
}

/** The result is a plain object, whose keys are text. A macro that goes through it sees them as they were written. */
const objectTerm = (node: Node<'map'>, { term }: Checker): Term => {
  const entries = node.args.map(([key, value]) => [term(key), term(value)] as const)
  const run = (frame: Frame): unknown => {
    const object = made(frame, {})
    let written: Map<string, unknown> | undefined
    for (const [keyTerm, valueTerm] of entries) {
      const key = keyTerm.run(frame)
      const value = valueTerm.run(frame)
      if (key == null || typeof key === 'object') wrongKind(frame, keyTerm, 'string | number | boolean', key)
      if (Object.hasOwn(object, String(key))) stop('gives an object one key twice')
      if (value !== undefined) writeKey(object, String(key), value)
      if (typeof key !== 'string') (written ??= new Map()).set(String(key), key)
    }
    if (written) (frame.keys ??= new Map()).set(object, written)
    return object
  }
  return { node, shape: { kind: 'dict', key: UNKNOWN, value: UNKNOWN }, run }
}

const usersCall = (node: ASTNode, name: string, fn: CallableFunction, terms: ReadonlyArray<Term>): Term => {
  const argument = (term: Term, frame: Frame): unknown => {
    const value = term.run(frame)
    return value instanceof Duration ? stop(`gives ${name}() a duration; give it a number`) : value
  }
  const run = (frame: Frame): unknown => {
    spend(frame, 10)
    return dataOf(settled(fn(...terms.map((term) => argument(term, frame)))))
  }
  return { node, shape: UNKNOWN, run }
}

const callTerm = (node: ASTNode, name: string, nodes: ReadonlyArray<ASTNode>, scope: Scope, checker: Checker): Term => {
  const { term, report } = checker
  const isMethod = name.startsWith('.')
  const bare = isMethod ? name.slice(1) : name
  // The user's own name wins, so that a function added to the language later changes no expression.
  const users = isMethod ? undefined : scope.functions.get(name)
  if (typeof users === 'function') return usersCall(node, name, users, nodes.map(term))
  const [macro, usage] = (Object.hasOwn(MACROS, name) && MACROS[name]) || []
  if (macro) return macro(node, nodes, checker) ?? report(node, `${bare} is written as ${usage}`)
  const terms = nodes.map(term)
  const overloads = overloadsOf(name, terms.length)
  if (overloads) return application(node, `${bare}()`, overloads, terms, report)
  const known = [...scope.functions.keys(), ...Object.keys(MACROS), ...Object.keys(LIBRARY)]
    .filter((one) => one.startsWith('.') === isMethod)
    .map((one) => one.replace(/^\./, ''))
  return report(node, `there is no ${isMethod ? 'method' : 'function'} ${JSON.stringify(bare)}${suggest(bare, known)}`)
}

const methodTerm = (node: Node<'rcall'>, scope: Scope, checker: Checker): Term => {
  const [name, receiver, nodes] = node.args
  return receiver.op === 'id' && ['cel', 'math'].includes(receiver.args) && !scope.variables.has(receiver.args)
    ? callTerm(node, `${receiver.args}.${name}`, nodes, scope, checker)
    : callTerm(node, `.${name}`, [receiver, ...nodes], scope, checker)
}

const operatorTerm = (node: ASTNode, left: Term, right: Term, report: Report): Term => {
  const isEquality = node.op === '==' || node.op === '!='
  if (isEquality && clashes(left.shape, right.shape) && clashes(right.shape, left.shape)) {
    const [one, other] = [left, right].map(({ shape }) => showKinds(kindsOf(shape)))
    return report(node, `${node.op} compares ${one} with ${other}, which are never equal`)
  }
  return application(node, node.op, OPERATORS[node.op] ?? [], [left, right], report)
}

export const termOf = (node: ASTNode, scope: Scope, checker: Checker): Term => {
  const { term, owner, report } = checker
  const condition = (one: ASTNode): Term => conditionOf(term(one), checker)
  switch (node.op) {
    case 'value':
      return literalTerm(node, report)
    case 'id':
      return variableTerm(node, scope, report)
    case '.':
    case '.?':
      return selection(node, owner(node.args[0]), node.args[1], report)
    case '[]':
    case '[?]':
      return indexing(node, owner(node.args[0]), term(node.args[1]), checker)
    case 'call':
      return callTerm(node, node.args[0], node.args[1], scope, checker)
    case 'rcall':
      return methodTerm(node, scope, checker)
    case 'list':
      return listTerm(node, checker)
    case 'map':
      return objectTerm(node, checker)
    case '?:':
      return choice(node, condition(node.args[0]), term(node.args[1]), term(node.args[2]))
    case '||':
    case '&&':
      return junction(node, condition(node.args[0]), condition(node.args[1]), node.op === '||')
    case '!_':
      return negation(node, condition(node.args))
    case '-_':
      return application(node, '-', OPERATORS[node.op] ?? [], [term(node.args)], report)
    case '+':
    case '-':
    case '*':
    case '/':
    case '%':
    case '==':
    case '!=':
    case '<':
    case '<=':
    case '>':
    case '>=':
    case 'in':
      return operatorTerm(node, term(node.args[0]), term(node.args[1]), report)
  }
}
