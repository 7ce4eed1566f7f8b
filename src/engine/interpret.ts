// A program as closures. This engine is complete, and defines what each node means.
import { defineKey, isArray, isInherited, readKey, readMember, type Bag } from '../model/access.js'
import { failed, LONGEST, Refusal, right, TOO_LONG } from '../model/error.js'
import { memo } from '../model/memo.js'
import { LEAF_TESTS, type Leaf, type Simple } from '../model/shape/shape.js'
import { SAME, unwrap, type Build, type Entry, type Expr, type Node, type Read } from './program.js'
import { catching, crashed, FAIL, refusing, ROOT, start, type Op, type Place, type Run } from './run.js'

type Slots = Array<unknown>
type Evaluate = (slots: Slots, place: Place | undefined, run: Run) => unknown
type Fill = (value: unknown, slots: Slots, place: Place | undefined, run: Run) => unknown

// The common tests are bits, so that one inlined function answers them all without a call. The numbers stand in it
// as they are: V8 would load a named constant from the module's scope at each use.
const bitOf = (value: unknown): number => {
  if (typeof value === 'string') return 1
  if (typeof value === 'number') return 2
  if (typeof value === 'object') return value === null ? 4 : isArray(value) ? 8 : 16
  return typeof value === 'boolean' ? 32 : value === undefined ? 64 : 128
}

const ANY = 255
const SAMPLES: Partial<Record<Leaf['type'], ReadonlyArray<unknown>>> = {
  string: [''],
  number: [0],
  boolean: [true],
  array: [[]],
  record: [{}],
  object: [[], {}],
  unknown: ['', 0, null, [], {}, true, undefined, 0n],
}

/** Comparing values of unknown kinds is a call in V8; comparing two symbols is not. */
const fails = (value: unknown): boolean => typeof value === 'symbol' && value === FAIL

const maskOf = (shapes: ReadonlyArray<Simple>): number =>
  shapes
    .flatMap((shape) =>
      shape.kind === 'leaf' ? (SAMPLES[shape.type] ?? []) : shape.values.filter((value) => value == null),
    )
    .reduce<number>((mask, value) => mask | bitOf(value), 0)

const UNFILLED = {}

/** The part of a test that its mask does not answer. */
const restOf = (shapes: ReadonlyArray<Simple>): ((value: unknown) => boolean) | undefined => {
  const values = new Set(
    shapes
      .flatMap((shape) => (shape.kind === 'literal' ? shape.values : []))
      .filter((value) => value != null && !Number.isNaN(value)),
  )
  const tests = shapes.flatMap((shape) =>
    shape.kind === 'leaf' && !SAMPLES[shape.type] ? [LEAF_TESTS[shape.type]] : [],
  )
  if (values.size > 0) tests.push((value) => values.has(value))
  return tests.length > 1 ? (value) => tests.some((test) => test(value)) : tests[0]
}

/** The kinds of value that a node gives back unchanged. */
const passedBy = (node: Node): number => {
  if (node.kind !== 'branch') return node === SAME ? ANY : 0
  const mask = maskOf(node.when)
  return (mask & passedBy(node.yes)) | (restOf(node.when) ? 0 : ~mask & passedBy(node.no))
}

const slotsIn = (read: Read): ReadonlyArray<number> =>
  (read.members ?? []).flatMap((member) => [member.slot, ...slotsIn(member)])

/** Fills a read's slots from a value. It gives, and leaves to its caller to store, the read's own. */
const filling = (read: Read): Fill => {
  const op = interpret(read.node)
  if (!read.members) return (value, _, place, run) => op(value, place, run)
  const { enter, leave } = read
  const passed = passedBy(read.node)
  const inner = slotsIn(read)
  const members = read.members.map((member) => ({
    key: member.key,
    slot: member.slot,
    get: member.isMember ? readMember : isInherited(member.key) ? readKey : undefined,
    passed: member.members ? 0 : passedBy(member.node),
    op: member.members ? undefined : interpret(member.node),
    fill: filling(member),
    caught: catching('its getter', member.site),
    inner: slotsIn(member),
  }))
  return (value, slots, place, run) => {
    const object = bitOf(value) & passed ? value : op(value, place, run)
    if (fails(object) || object == null) {
      for (const slot of inner) slots[slot] = object ?? undefined
      return object
    }
    const { polluted } = run
    let sound = true
    enter?.(object, place, run)
    for (let i = 0; i < members.length; i++) {
      const member = members[i] as (typeof members)[number]
      let found: unknown
      try {
        found = member.get
          ? member.get(object, member.key)
          : polluted
            ? readKey(object, member.key)
            : (object as Bag)[member.key]
      } catch (cause) {
        for (const slot of member.inner) slots[slot] = FAIL
        slots[member.slot] = member.caught(cause, place, run)
        sound = false
        continue
      }
      if (!(bitOf(found) & member.passed)) {
        found = member.op ? member.op(found, place, run) : member.fill(found, slots, place, run)
        if (fails(found)) sound = false
      }
      slots[member.slot] = found
    }
    return !fails(leave?.(object, place, run)) && sound ? object : FAIL
  }
}

/**
 * Makes plain objects. V8 gives a constructor's objects more room than `{}` and a history of keys of their own, so
 * adding a key costs less.
 */
const plainConstructor = (): new () => Bag =>
  Object.assign(function () {}, { prototype: Object.prototype }) as unknown as new () => Bag

const making = (expr: Extract<Expr, { kind: 'make' }>): Evaluate => {
  const fields = expr.fields.map(({ key, value }) => {
    // Most fields are a slot, as it is or through one node. Those are worked out in the loop, without a call.
    const [input, node] = value.kind === 'run' && !value.scope ? [value.input, value.node] : [value, SAME]
    return {
      key,
      slot: input.kind === 'slot' ? input.slot : -1,
      evaluate: evaluator(input),
      passed: passedBy(node),
      op: interpret(node),
      inherited: isInherited(key),
    }
  })
  const Plain = plainConstructor()
  return (slots, place, run) => {
    const object = new Plain()
    const { polluted } = run
    let sound = true
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i] as (typeof fields)[number]
      let value = field.slot >= 0 ? slots[field.slot] : field.evaluate(slots, place, run)
      if (!(bitOf(value) & field.passed) && !fails(value)) value = field.op(value, place, run)
      if (fails(value)) sound = false
      else if (!sound || value === undefined) continue
      else if (field.inherited || polluted) defineKey(object, field.key, value)
      else object[field.key] = value
    }
    return sound ? object : FAIL
  }
}

const evaluator = (expr: Expr): Evaluate => {
  switch (expr.kind) {
    case 'slot': {
      const { slot } = expr
      return (slots) => slots[slot]
    }
    case 'value':
      return () => expr.value
    case 'run': {
      const [input, op, { scope }] = [evaluator(expr.input), interpret(expr.node), expr]
      if (scope) {
        const source = evaluator(scope.value)
        return (slots, up, run) => {
          const value = input(slots, up, run)
          const data = source(slots, up, run)
          return fails(value) || fails(data) ? FAIL : op(value, { up, site: scope.site, data, isScope: true }, run)
        }
      }
      const slot = expr.input.kind === 'slot' ? expr.input.slot : -1
      return (slots, place, run) => {
        const value = slot >= 0 ? slots[slot] : input(slots, place, run)
        return fails(value) ? FAIL : op(value, place, run)
      }
    }
    case 'make':
      return making(expr)
    case 'all': {
      const items = expr.items.map(evaluator)
      return (slots, place, run) => {
        const values = items.map((item) => item(slots, place, run))
        return values.includes(FAIL) ? FAIL : values
      }
    }
    case 'if': {
      const [test, yes, no] = [evaluator(expr.test), evaluator(expr.yes), evaluator(expr.no)]
      return (slots, place, run) => {
        const holds = test(slots, place, run)
        return fails(holds) ? FAIL : (holds ? yes : no)(slots, place, run)
      }
    }
    case 'once': {
      const value = evaluator(expr.value)
      return (slots, place, run) =>
        slots[expr.slot] === UNFILLED ? (slots[expr.slot] = value(slots, place, run)) : slots[expr.slot]
    }
  }
}

const listing = ({ item, site, keep }: Extract<Node, { kind: 'list' }>): Op => {
  const [op, passed, refused] = [interpret(item), passedBy(item), refusing(site)]
  const caught = catching('its getter', ROOT)
  return (value, up, run) => {
    const items = value as Array<unknown>
    const { length } = items
    if (length > LONGEST) return refused(TOO_LONG, up, run)
    const results = keep ? new Array<unknown>(length) : items
    let sound = true
    for (let key = 0; key < length; key++) {
      let found: unknown
      try {
        found = items[key]
      } catch (cause) {
        found = caught(cause, { up, site, key }, run)
      }
      if (!(bitOf(found) & passed) && !fails(found)) found = op(found, { up, site, key }, run)
      if (fails(found)) {
        if (run.muted) return FAIL
        sound = false
      } else if (keep) results[key] = found
    }
    return sound ? results : FAIL
  }
}

const applying = ({ fn, name, site, either, withContext }: Extract<Node, { kind: 'apply' }>): Op => {
  const [caught, refused] = [catching(name, site), refusing(site)]
  return (value, place, run) => {
    let result: unknown
    try {
      result = withContext ? fn(value as never, run.context) : fn(value as never)
      if (either) result = unwrap(result)
      if (typeof result !== 'object' || !(result instanceof Refusal)) return result
    } catch (cause) {
      return caught(cause, place, run)
    }
    return refused(result, place, run)
  }
}

export const interpret: Build = /* @__PURE__ */ memo((node: Node): Op => {
  switch (node.kind) {
    case 'chain':
      return (
        node.nodes.map(interpret).reduceRight<Op | undefined>((rest, op) => {
          if (!rest) return op
          return (value, place, run) => {
            const result = op(value, place, run)
            return fails(result) ? FAIL : rest(result, place, run)
          }
        }, undefined) ?? ((value) => value)
      )
    case 'branch': {
      const [mask, rest, yes, no] = [maskOf(node.when), restOf(node.when), interpret(node.yes), interpret(node.no)]
      if (node.yes === SAME)
        return (value, place, run) => (bitOf(value) & mask || rest?.(value) ? value : no(value, place, run))
      return (value, place, run) =>
        bitOf(value) & mask || rest?.(value) ? yes(value, place, run) : no(value, place, run)
    }
    case 'list':
      return listing(node)
    case 'apply':
      return applying(node)
    case 'block': {
      const [fill, result, { slot }] = [filling(node.read), evaluator(node.result), node.read]
      const blank: Slots = Array.from({ length: node.slots }, () => UNFILLED)
      return (value, place, run) => {
        const slots = blank.slice()
        const whole = (slots[slot] = fill(value, slots, place, run))
        const made = result(slots, place, run)
        return fails(whole) ? FAIL : made
      }
    }
    case 'closure':
      return node.make(interpret)
  }
})

export const interpretEntry = (node: Node): Entry => {
  const op = interpret(node)
  return (input, call) => {
    const run = start(input, call)
    try {
      const result = op(input, undefined, run)
      return fails(result) ? failed(run.errors) : right(result)
    } catch (cause) {
      return crashed(cause, run)
    }
  }
}
