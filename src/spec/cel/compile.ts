// CEL text -> a function. cel-js parses it. Its evaluator is not used: that one keeps integers apart from JavaScript's
// numbers, cannot read class instances or a key named `constructor`, quotes values in its errors, and has no cost limit.
import { Environment, ParseError, type ASTNode } from '@marcbachmann/cel-js'
import { writeKey } from '../../model/access.js'
import { Refusal, settled } from '../../model/error.js'
import { once } from '../../model/memo.js'
import { suggest } from '../../model/names.js'
import { list, union, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { shapeOfValue } from '../../plan/infer.js'
import { clashes, kindsOf, showKinds } from '../kinds.js'
import { LIMITS } from '../limits.js'
import { LIBRARY } from './library.js'
import { decide, MACROS, type Checker } from './macros.js'
import { OPERATORS } from './operators.js'
import { application, BOOLEAN, conditionOf, indexing, selection, wrongKind, type Report, type Term } from './terms.js'
import { checkResult, dataOf, Duration, made, spend, Stop, stop, type Frame } from './values.js'

export interface Setting {
  /** The shape of each variable, in the order in which `run` takes them. Errors point into the first. */
  readonly variables: Readonly<Record<string, Shape>>
  readonly functions: ReadonlyMap<string, unknown>
  /** It must give a boolean. */
  readonly isCondition?: boolean
}

export interface Slip {
  readonly message: string
  /** In the text of the expression, from 0. */
  readonly offset: number
  readonly isTooLarge?: boolean
}

export interface Compiled {
  /** With any of these, `run` must not be called. */
  readonly slips: ReadonlyArray<Slip>
  readonly shape: Shape
  readonly reads: ReadonlySet<string>
  /** Gives a value or a `Refusal`. What a getter or a user's function throws goes through. */
  readonly run: (...variables: Array<unknown>) => unknown
}

const parser = once(
  () =>
    new Environment({
      enableOptionalTypes: true,
      limits: { maxAstNodes: LIMITS.expressionNodes, maxDepth: LIMITS.depth },
    }),
)

const own = <A>(table: Readonly<Record<string, A>>, name: string): A | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined

const literalTerm = (node: Extract<ASTNode, { op: 'value' }>, report: Report): Term => {
  if (node.args instanceof Uint8Array) return report(node, 'there are no bytes in these expressions; use a string')
  const written: unknown = node.args?.valueOf() ?? null
  const value = typeof written === 'bigint' && Number.isSafeInteger(Number(written)) ? Number(written) : written
  return { node, shape: shapeOfValue(value, true), literal: value, run: () => value }
}

const objectTerm = (node: Extract<ASTNode, { op: 'map' }>, { term }: Checker): Term => {
  const entries = node.args.map(([key, value]) => [term(key), term(value)] as const)
  return {
    node,
    shape: { kind: 'dict', key: UNKNOWN, value: UNKNOWN },
    run: (frame) => {
      const object = made(frame, {})
      for (const [keyTerm, valueTerm] of entries) {
        const [key, value] = [keyTerm.run(frame), valueTerm.run(frame)]
        if (key == null || typeof key === 'object') wrongKind(keyTerm, 'string | number | boolean', key)
        if (Object.hasOwn(object, String(key))) stop('gives an object one key twice')
        if (value !== undefined) writeKey(object, String(key), value)
      }
      return object
    },
  }
}

const callTerm = (
  node: ASTNode,
  name: string,
  nodes: ReadonlyArray<ASTNode>,
  checker: Checker,
  { functions }: Setting,
): Term => {
  const { term, report } = checker
  const isMethod = name.startsWith('.')
  const bare = isMethod ? name.slice(1) : name
  // The user's own name wins, so that a function added to the language later changes no expression.
  const users = isMethod ? undefined : functions.get(name)
  if (typeof users === 'function') {
    const terms = nodes.map(term)
    const argument = (one: Term, frame: Frame): unknown => {
      const value = one.run(frame)
      return value instanceof Duration ? stop(`gives ${name}() a duration; give it a number`) : value
    }
    const run = (frame: Frame): unknown => {
      spend(frame, 10)
      return dataOf(settled(users(...terms.map((one) => argument(one, frame)))))
    }
    return { node, shape: UNKNOWN, run }
  }
  const [macro, usage] = own(MACROS, name) ?? []
  if (macro) return macro(node, nodes, checker) ?? report(node, `${bare} is written as ${usage}`)
  const [overloads, terms] = [own(LIBRARY, name), nodes.map(term)]
  if (overloads) return application(node, `${bare}()`, overloads, terms, report)
  const known = [...functions.keys(), ...Object.keys(MACROS), ...Object.keys(LIBRARY)]
    .filter((one) => one.startsWith('.') === isMethod)
    .map((one) => one.replace(/^\./, ''))
  return report(node, `there is no ${isMethod ? 'method' : 'function'} ${JSON.stringify(bare)}${suggest(bare, known)}`)
}

/** The variables in reach, each with its slot in a frame. */
type Scope = ReadonlyMap<string, readonly [slot: number, shape: Shape]>

const termOf = (node: ASTNode, scope: Scope, checker: Checker, setting: Setting): Term => {
  const { term, report } = checker
  const condition = (one: ASTNode): ((frame: Frame) => boolean) => conditionOf(term(one), report)
  switch (node.op) {
    case 'value':
      return literalTerm(node, report)
    case 'id': {
      const [slot, shape] = scope.get(node.args) ?? []
      if (slot === undefined || !shape) {
        return report(node, `there is no variable ${JSON.stringify(node.args)}${suggest(node.args, [...scope.keys()])}`)
      }
      return { node, shape, path: slot === 0 ? [] : undefined, run: (frame) => dataOf(frame.variables[slot]) }
    }
    case '.':
    case '.?':
      return selection(node, term(node.args[0]), node.args[1], report)
    case '[]':
    case '[?]':
      return indexing(node, term(node.args[0]), term(node.args[1]), report)
    case 'call':
      return callTerm(node, node.args[0], node.args[1], checker, setting)
    case 'rcall': {
      const [name, receiver, nodes] = node.args
      return receiver.op === 'id' && ['cel', 'math'].includes(receiver.args) && !scope.has(receiver.args)
        ? callTerm(node, `${receiver.args}.${name}`, nodes, checker, setting)
        : callTerm(node, `.${name}`, [receiver, ...nodes], checker, setting)
    }
    case 'list': {
      const items = node.args.map(term)
      const run = (frame: Frame): unknown =>
        made(
          frame,
          items.map((item) => item.run(frame)),
        )
      return { node, shape: list(items.length > 0 ? union(items.map((item) => item.shape)) : UNKNOWN), run }
    }
    case 'map':
      return objectTerm(node, checker)
    case '?:': {
      const [holds, yes, no] = [condition(node.args[0]), term(node.args[1]), term(node.args[2])]
      return { node, shape: union([yes.shape, no.shape]), run: (frame) => (holds(frame) ? yes : no).run(frame) }
    }
    case '||':
    case '&&': {
      const [left, right, decisive] = [condition(node.args[0]), condition(node.args[1]), node.op === '||']
      return { node, shape: BOOLEAN, run: (frame) => decide(2, (at) => (at ? right : left)(frame), decisive, frame) }
    }
    case '!_': {
      const holds = condition(node.args)
      return { node, shape: BOOLEAN, run: (frame) => !holds(frame) }
    }
    case '-_':
      return application(node, '-', OPERATORS[node.op] ?? [], [term(node.args)], report)
    default: {
      const [left, right] = [term(node.args[0]), term(node.args[1])]
      if (
        (node.op === '==' || node.op === '!=') &&
        clashes(left.shape, right.shape) &&
        clashes(right.shape, left.shape)
      ) {
        const [one, other] = [left, right].map(({ shape }) => showKinds(kindsOf(shape)))
        return report(node, `${node.op} compares ${one} with ${other}, which are never equal`)
      }
      return application(node, node.op, OPERATORS[node.op] ?? [], [left, right], report)
    }
  }
}

const parsed = (text: string): ASTNode | Slip => {
  const limit = `the expression is too large: it may have ${LIMITS.expressionLength} characters, ${LIMITS.expressionNodes} parts and ${LIMITS.depth} levels`
  if (text.length > LIMITS.expressionLength) return { message: limit, offset: 0, isTooLarge: true }
  try {
    return parser().parse(text).ast
  } catch (cause) {
    const error = cause instanceof ParseError ? cause : undefined
    const offset = error?.range?.start ?? 0
    return !error || error.code === 'limit_exceeded'
      ? { message: limit, offset, isTooLarge: true }
      : { message: `the expression is not valid CEL: ${error.summary}`, offset }
  }
}

export const compile = (text: string, setting: Setting): Compiled => {
  const root = parsed(text)
  const reads = new Set<string>()
  if ('message' in root) return { slips: [root], shape: UNKNOWN, reads, run: () => undefined }
  const slips: Array<Slip> = []
  const report: Report = (node, message) => {
    slips.push({ message, offset: node.pos })
    return { node, shape: UNKNOWN, run: () => undefined }
  }
  const given: Scope = new Map(Object.entries(setting.variables).map(([name, shape], slot) => [name, [slot, shape]]))
  let slots = given.size
  const checkerOf = (scope: Scope): Checker => {
    const checker: Checker = {
      report,
      term: (node) => {
        if (node.op === 'id' && scope.get(node.args) === given.get(node.args)) reads.add(node.args)
        return termOf(node, scope, checker, setting)
      },
      binding: (name, shape) => [checkerOf(new Map(scope).set(name, [slots, shape])), slots++],
    }
    return checker
  }
  const whole = checkerOf(given).term(root)
  const evaluate = setting.isCondition ? conditionOf(whole, report) : whole.run
  const run = (...variables: Array<unknown>): unknown => {
    const frame: Frame = { variables, steps: 0 }
    try {
      const result = evaluate(frame)
      checkResult(frame, result)
      return result
    } catch (cause) {
      if (cause instanceof Stop) return new Refusal(cause.problem)
      throw cause
    }
  }
  return { slips, shape: setting.isCondition ? BOOLEAN : whole.shape, reads, run }
}
