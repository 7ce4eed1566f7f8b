// A block as closures: its reads, and the expression of its result.
import { defineKey, isInherited, readKey, readMember, type Bag } from '../../model/access.js'
import { SAME, type Build, type Expr, type ExprOf, type Member, type Node, type NodeOf, type Read } from '../program.js'
import { catching, FAIL, type Op, type Place, type Run } from '../run.js'
import { bitOf, fails, passedBy } from './masks.js'

type Slots = Array<unknown>
type Evaluate = (slots: Slots, place: Place | undefined, run: Run) => unknown
type Fill = (value: unknown, slots: Slots, place: Place | undefined, run: Run) => unknown

const UNFILLED = {}

const slotsIn = (read: Read): ReadonlyArray<number> =>
  (read.members ?? []).flatMap((member) => [member.slot, ...slotsIn(member)])

/** How a member is read, if reading the property will not do. */
const carefulReaderOf = ({ isMember, key }: Member): typeof readKey | undefined => {
  if (isMember) return readMember
  return isInherited(key) ? readKey : undefined
}

/** Fills a read's slots from a value. It gives, and leaves to its caller to store, the read's own. */
const filling = (read: Read, build: Build): Fill => {
  const op = build(read.node)
  if (!read.members) return (value, _, place, run) => op(value, place, run)
  const { enter, leave } = read
  const passed = passedBy(read.node)
  const inner = slotsIn(read)
  const members = read.members.map((member) => ({
    key: member.key,
    slot: member.slot,
    get: carefulReaderOf(member),
    passed: member.members ? 0 : passedBy(member.node),
    op: member.members ? undefined : build(member.node),
    fill: filling(member, build),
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
        if (member.get) found = member.get(object, member.key)
        else found = polluted ? readKey(object, member.key) : (object as Bag)[member.key]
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

const making = (expr: ExprOf<'make'>, build: Build): Evaluate => {
  const fields = expr.fields.map(({ key, value }) => {
    // Most fields are a slot, as it is or through one node. Those are worked out in the loop, without a call.
    const [input, node] =
      value.kind === 'feed' && !value.scope && !value.rescue ? [value.input, value.node] : [value, SAME]
    return {
      key,
      slot: input.kind === 'slot' ? input.slot : -1,
      evaluate: evaluator(input, build),
      passed: passedBy(node),
      op: build(node),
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

const feeding = (expr: ExprOf<'feed'>, build: Build): Evaluate => {
  const input = evaluator(expr.input, build)
  const op = build(expr.node)
  const rescue = rescuer(expr.rescue, build)
  const { scope } = expr
  if (scope) {
    const source = evaluator(scope.value, build)
    return (slots, up, run) => {
      const value = input(slots, up, run)
      const data = source(slots, up, run)
      if (fails(value)) return rescue(slots, up, run)
      return fails(data) ? FAIL : op(value, { up, site: scope.site, data, isScope: true }, run)
    }
  }
  const slot = expr.input.kind === 'slot' ? expr.input.slot : -1
  return (slots, place, run) => {
    const value = slot >= 0 ? slots[slot] : input(slots, place, run)
    return fails(value) ? rescue(slots, place, run) : op(value, place, run)
  }
}

/** After its slots, a block keeps what it was given. */
const rescuer = (rescue: Node | undefined, build: Build): Evaluate => {
  const op = rescue && build(rescue)
  return (slots, place, run) => {
    op?.(slots.at(-1), place, run)
    return FAIL
  }
}

const evaluator = (expr: Expr, build: Build): Evaluate => {
  switch (expr.kind) {
    case 'slot': {
      const { slot } = expr
      return (slots) => slots[slot]
    }
    case 'value':
      return () => expr.value
    case 'feed':
      return feeding(expr, build)
    case 'make':
      return making(expr, build)
    case 'all': {
      const items = expr.items.map((item) => evaluator(item, build))
      return (slots, place, run) => {
        const values = items.map((item) => item(slots, place, run))
        return values.includes(FAIL) ? FAIL : values
      }
    }
    case 'if': {
      const test = evaluator(expr.test, build)
      const yes = evaluator(expr.yes, build)
      const no = evaluator(expr.no, build)
      return (slots, place, run) => {
        const holds = test(slots, place, run)
        return fails(holds) ? FAIL : (holds ? yes : no)(slots, place, run)
      }
    }
    case 'let': {
      const bindings = expr.bindings.map(({ slot, value }) => ({ slot, evaluate: evaluator(value, build) }))
      const body = evaluator(expr.body, build)
      return (slots, place, run) => {
        for (const { slot, evaluate } of bindings) slots[slot] = evaluate(slots, place, run)
        return body(slots, place, run)
      }
    }
    case 'once': {
      const value = evaluator(expr.value, build)
      return (slots, place, run) =>
        slots[expr.slot] === UNFILLED ? (slots[expr.slot] = value(slots, place, run)) : slots[expr.slot]
    }
  }
}

export const blockOp = (node: NodeOf<'block'>, build: Build): Op => {
  const fill = filling(node.read, build)
  const result = evaluator(node.result, build)
  const { slot } = node.read
  const blank: Slots = Array.from({ length: node.slots + 1 }, () => UNFILLED)
  return (value, place, run) => {
    const slots = blank.slice()
    slots[node.slots] = value
    const whole = (slots[slot] = fill(value, slots, place, run))
    const made = result(slots, place, run)
    return fails(whole) ? FAIL : made
  }
}
