// The check points of a document -> checks.
import { loading } from '../async/checks.js'
import { deferring } from '../async/lazy.js'
import { sourceOf } from '../async/source.js'
import * as core from '../checks/combinators.js'
import * as dates from '../dates/check-points.js'
import type { Bag } from '../model/access.js'
import { allChecks, chained, checkOf, described } from '../model/check.js'
import { concat, filter } from '../checks/structure.js'
import { mismatch, Refusal, refuse } from '../model/error.js'
import { suggest } from '../model/names.js'
import { WILD, type Path } from '../model/path.js'
import type { Check } from '../model/plan.js'
import {
  ABSENT,
  describe,
  leaf,
  list,
  present,
  STRING,
  struct,
  union,
  UNKNOWN,
  type Shape,
} from '../model/shape/shape.js'
import { gives, itemOf } from '../plan/infer.js'
import { keys } from '../reshape/records.js'
import { FROM_DATA, plainCheckPoint } from './built-ins.js'
import type { Compiled } from './cel/compile.js'
import { conform, nameOfType } from './conform.js'
import { checkBy, computing } from './expression.js'
import { clashes, kindsOf, showKinds } from './kinds.js'
import { LIMITS } from './limits.js'
import { dataOf, keyOf, listOf, textOf, type Node, type Place } from './node.js'
import { RESHAPING } from './reshape.js'
import { ARGUMENTS, PLAIN } from './schema.js'
import { attempt, expressionAt, pathAt, type Reader } from './unit.js'
import { optionOf, someOf } from '../model/shape/wrapper.js'

/** What is known at one point of a route. */
export interface Flow {
  readonly reader: Reader
  readonly value: Shape
  readonly source: Shape
  /** The target field that the route fills. */
  readonly field?: Shape | undefined
}

/** A check, and what is known of its result beyond what the check says itself. */
type Made = { readonly check: Check; readonly shape?: Shape } | undefined

type Maker = (argument: Node, flow: Flow) => Made

const ARRAY = leaf('array')

const asCheckPoint = (check: Check): never =>
  described(
    () => undefined,
    () => check,
  ) as never

const chainAt = (node: Node | undefined, flow: Flow): NonNullable<Made> & { readonly shape: Shape } => {
  const { checks, shape } = viaAt(node, flow)
  return { check: checks.length === 1 && checks[0] ? checks[0] : chained(checks), shape }
}

const needs = ({ reader, value }: Flow, place: Place, name: string, wanted: Shape): void => {
  if (!clashes(value, wanted)) return
  reader.faults.add(place, `${name} takes ${describe(wanted)}, but it is given ${showKinds(kindsOf(value))}`)
}

const around =
  (kind: 'each' | 'values', wanted: Shape): Maker =>
  (node, flow) => {
    needs(flow, keyOf(node), kind, wanted)
    const { check, shape } = chainAt(node, { ...flow, value: itemOf(present(flow.value)), field: undefined })
    return { check: { kind, name: kind, check }, shape: kind === 'each' ? list(shape) : UNKNOWN }
  }

const expressed = (node: Node, { reader, value, source }: Flow, isCondition: boolean): Compiled | undefined =>
  expressionAt(reader, node, { value, source }, isCondition)

const filtering: Maker = (node, flow) => {
  needs(flow, keyOf(node), 'filter', ARRAY)
  const test = expressed(node, { ...flow, value: itemOf(present(flow.value)) }, true)
  if (!test) return undefined
  // An item can be traced to its old place only if the test needs nothing but the item.
  const { gives, locate } = checkOf(filter((item) => test.evaluate(item) === true))
  const isTraceable = test.reads.source.length === 0 && test.reads.context.length === 0
  const check = checkBy(
    test,
    { name: 'filter', gives, ...(isTraceable && { locate }) },
    (items, context, run, source) => {
      if (!Array.isArray(items)) return new Refusal(mismatch('array', items))
      const kept: Array<unknown> = []
      for (const [index, item] of items.entries()) {
        const holds = test.evaluate(item, context, run, source)
        if (holds instanceof Refusal) {
          return new Refusal(
            ...holds.problems.map((one) => ({ ...one, path: [index, ...(one.path ?? [])], lands: [] })),
          )
        }
        if (holds) kept.push(item)
      }
      return kept
    },
  )
  return { check }
}

/** A check that gives its value if a test holds, and else `otherwise`. */
const guarding = (test: Compiled, traits: Parameters<typeof checkBy>[1], otherwise: unknown): Made => ({
  check: checkBy(test, traits, (value, context, run, source) => {
    const holds = test.evaluate(value, context, run, source)
    return holds instanceof Refusal ? holds : holds ? value : otherwise
  }),
})

const refining: Maker = ({ entries }, flow) => {
  // Its form requires the first two.
  const [testNode, message, at] = ['test', 'message', 'path'].map((key) => entries.get(key)) as [Node, Node, Node?]
  const [test, path] = [expressed(testNode, flow, true), at && pathAt(flow.reader.faults, at, textOf(at))]
  if (at && path?.includes(WILD)) return flow.reader.faults.add(at, 'must name one field, with no wildcard')
  const refusal = refuse(textOf(message), 'invalid_value', path as Path | undefined)
  return test && guarding(test, { name: 'refine', role: 'validate', tests: test.reads.input }, refusal)
}

const decoding: Maker = (node, { reader }) => {
  const [name, { codecs }] = [textOf(node), reader.names]
  const isLocal = reader.isLocal(name)
  if (codecs.has(name) && !isLocal) return { check: checkOf(core.decode(codecs.get(name))) }
  if (!isLocal && !reader.names.mappings.has(name)) {
    const advice = suggest(name, [...codecs.keys(), ...reader.mappingNames()])
    return reader.faults.add(node, `there is no codec or mapping ${JSON.stringify(name)}${advice}`)
  }
  const definition = reader.called(node)
  return definition && { check: { kind: 'mapping', name: 'decode', definition, mode: 'wire' } }
}

const dated =
  (way: 'parse' | 'format'): Maker =>
  (node) => {
    const { pattern, ...options } = node.type === 'object' ? (dataOf(node) as Bag) : { pattern: node.scalar }
    return { check: checkOf(dates[way](String(pattern), options)) }
  }

const FROM_NODES: Readonly<Record<Exclude<keyof typeof ARGUMENTS, keyof typeof FROM_DATA>, Maker>> = {
  expression: (node, flow) => {
    const found = expressed(node, flow, false)
    return found && { check: computing(found), shape: found.shape }
  },
  parseDate: dated('parse'),
  formatDate: dated('format'),
  filter: filtering,
  keepIf: (node, flow) => {
    const test = expressed(node, flow, true)
    return test && guarding(test, { name: 'keepIf', inPlace: true, gives: (one) => union([one, ABSENT]) }, undefined)
  },
  refine: refining,
  ...RESHAPING,
  keys: (node, flow) => ({
    check: checkOf(keys(asCheckPoint(chainAt(node, { ...flow, value: STRING, field: undefined }).check))),
  }),
  chain: chainAt,
  each: around('each', ARRAY),
  values: around('values', struct([])),
  ifPresent: (node, flow) => {
    const { check, shape } = chainAt(node, { ...flow, value: present(flow.value) })
    return { check: { kind: 'ifPresent', name: 'ifPresent', check }, shape: union([shape, ABSENT]) }
  },
  ifSome: (node, flow) => {
    const { check, shape } = chainAt(node, { ...flow, value: someOf(flow.value) ?? UNKNOWN, field: undefined })
    return { check: { kind: 'ifSome', name: 'ifSome', check }, shape: optionOf(shape) }
  },
  concat: (node, flow) => ({
    check: checkOf(concat(...node.items.map((item) => asCheckPoint(chainAt(item, flow).check)))),
    shape: ARRAY,
  }),
  twoWay: ({ entries }, flow) => {
    const forth = chainAt(entries.get('forth'), flow)
    const back = chainAt(entries.get('back'), { ...flow, value: forth.shape, source: UNKNOWN })
    return { check: checkOf(core.twoWay(asCheckPoint(forth.check), asCheckPoint(back.check))), shape: forth.shape }
  },
  withMessage: ({ entries }, flow) => {
    const { check, shape } = chainAt(entries.get('via'), flow)
    return { check: checkOf(core.withMessage(asCheckPoint(check), entries.get('message')?.scalar)), shape }
  },
  nested: (node, { reader, value }) => {
    const definition = reader.called(node, value)
    return definition && { check: { kind: 'mapping', name: 'nested', definition, mode: 'typed' } }
  },
  decode: decoding,
  load: (node, { reader: { names, faults } }) => {
    const name = textOf(node)
    if (names.sources.has(name)) return { check: loading(sourceOf(names.sources.get(name))) }
    return faults.add(
      node,
      `there is no source ${JSON.stringify(name)} in env${suggest(name, [...names.sources.keys()])}`,
    )
  },
  lazy: (node, flow) => {
    const { checks } = viaAt(node, { ...flow, field: undefined })
    return { check: deferring(`lazy(${checks[0]?.name ?? ''})`, checks, flow.field) }
  },
}

const isIn = <T extends object>(table: T, name: PropertyKey): name is keyof T => Object.hasOwn(table, name)

const named = (name: string, argument: Node | undefined, place: Place, flow: Flow): Made => {
  const { names, faults } = flow.reader
  // The user's own name wins, so that a built-in one added later changes no file.
  if (names.checkPoints.has(name)) {
    const own = names.checkPoints.get(name)
    const made: unknown = argument && typeof own === 'function' ? own(dataOf(argument)) : own
    if (argument && typeof made !== 'function')
      return faults.add(place, `${name} takes no argument; write its name alone`)
    return { check: checkOf(made) }
  }
  const plain = plainCheckPoint(name)
  if (plain && !argument) return { check: checkOf(plain) }
  if (plain && !isIn(ARGUMENTS, name)) return faults.add(place, `${name} takes no argument; write its name alone`)
  if (!isIn(ARGUMENTS, name)) {
    const advice = suggest(name, [...names.checkPoints.keys(), ...PLAIN, ...Object.keys(ARGUMENTS)])
    return faults.add(place, `there is no check point ${JSON.stringify(name)}${advice}`)
  }
  if (!argument) return faults.add(place, `${name} needs an argument; write { ${name}: ... }`)
  const given = conform(argument, ARGUMENTS[name], faults)
  if (!given) return undefined
  if (!isIn(FROM_DATA, name)) return FROM_NODES[name](given, flow)
  // The data has the form that its function takes.
  return { check: checkOf(FROM_DATA[name](dataOf(given) as never)) }
}

const checkAt = (node: Node, flow: Flow): Made => {
  const { faults } = flow.reader
  if (node.type === 'broken') return undefined
  if (node.type === 'string') return named(textOf(node), undefined, node, flow)
  const [entry, extra] = node.entries
  if (entry && !extra) return named(entry[0], entry[1], keyOf(entry[1]), flow)
  if (extra?.[1].type === 'broken') return undefined
  return extra
    ? faults.add(keyOf(extra[1]), 'a check point has one key; make this an item of its own, or indent it as an option')
    : faults.add(node, `expected a check point, as a name or as { name: argument }, received ${nameOfType(node)}`)
}

/** Asking a mapping what it gives would resolve it, and it may not be read to its end yet. */
const shapeAfter = (check: Check, input: Shape): Shape =>
  allChecks([check]).some(({ kind }) => kind === 'mapping') ? UNKNOWN : gives(check, input)

/** The checks that a `via` lists, without those at fault, and the shape of what they give. */
export const viaAt = (
  node: Node | undefined,
  flow: Flow,
): { readonly checks: ReadonlyArray<Check>; readonly shape: Shape } => {
  const { faults, unit } = flow.reader
  const items = listOf(node)
  if (node && items.length > LIMITS.depth) faults.add(node, `has more than ${LIMITS.depth} check points`, 'too_large')
  const checks: Array<Check> = []
  let value = flow.value
  for (const item of items.slice(0, LIMITS.depth)) {
    const made = attempt(faults, item, () => checkAt(item, { ...flow, value }))
    if (made) {
      const { check } = made
      if (check.kind === 'apply' && check.takes) needs({ ...flow, value }, item, check.name, union(check.takes))
      if (check.kind === 'native' && check.unfinished) unit.waits.push(item)
      checks.push(check)
    }
    value = made ? (made.shape ?? shapeAfter(made.check, value)) : UNKNOWN
  }
  return { checks, shape: value }
}
