// A program as closures. This engine is complete, and defines what each node means.
import { writeKey, type Bag } from '../../model/access.js'
import { LONGEST, ownWork, Refusal, TOO_LONG } from '../../model/error.js'
import { memo } from '../../model/memo.js'
import type { Ends } from '../../model/plan.js'
import { SAME, unwrap, type Build, type Entry, type Node, type NodeOf } from '../program.js'
import { catching, crashed, FAIL, refusing, ROOT, start, type Op } from '../run.js'
import { finish } from '../strays/finish.js'
import { blockOp } from './block.js'
import { bitOf, fails, maskOf, passedBy, restOf } from './masks.js'

const chainOp = ([first, ...later]: ReadonlyArray<Node>): Op => {
  if (!first) return (value) => value
  const op = interpret(first)
  if (later.length === 0) return op
  const rest = chainOp(later)
  return (value, place, run) => {
    const result = op(value, place, run)
    return fails(result) ? FAIL : rest(result, place, run)
  }
}

const branchOp = (node: NodeOf<'branch'>): Op => {
  const mask = maskOf(node.when)
  const rest = restOf(node.when)
  const yes = interpret(node.yes)
  const no = interpret(node.no)
  if (node.yes === SAME)
    return (value, place, run) => (bitOf(value) & mask || rest?.(value) ? value : no(value, place, run))
  return (value, place, run) => (bitOf(value) & mask || rest?.(value) ? yes(value, place, run) : no(value, place, run))
}

const switchOp = (node: NodeOf<'switch'>): Op => {
  const tagOf = interpret(node.tag)
  const cases = node.cases.map(interpret)
  const other = interpret(node.other)
  return (value, place, run) => {
    const tag = tagOf(value, place, run)
    if (fails(tag)) return FAIL
    const at = node.index.get(tag)
    return at === undefined ? other(tag, place, run) : (cases[at] as Op)(value, place, run)
  }
}

const listOp = ({ item, site, keep }: NodeOf<'list'>): Op => {
  const op = interpret(item)
  const passed = passedBy(item)
  const refused = refusing(site)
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

const applyOp = ({ fn, name, site, rule, either, withContext }: NodeOf<'apply'>): Op => {
  const caught = catching(name, site)
  const refused = refusing(site, rule)
  return (value, place, run) => {
    let result: unknown
    try {
      result = withContext ? fn(value as never, run.context, run) : fn(value as never)
      if (either) result = unwrap(result)
      if (typeof result !== 'object' || !(result instanceof Refusal)) return result
    } catch (cause) {
      return caught(cause, place, run)
    }
    return refused(result, place, run)
  }
}

const recordOp = (node: NodeOf<'record'>): Op => {
  const { site, keep } = node
  const renamed = interpret(node.key)
  const op = interpret(node.item)
  const caught = catching('its getter', ROOT)
  const unlisted = catching('listing its keys', site)
  return (object, up, run) => {
    let keys: ReadonlyArray<string>
    try {
      keys = Object.keys(object as Bag)
    } catch (cause) {
      return unlisted(cause, up, run)
    }
    const results = keep ? {} : (object as Bag)
    let sound = true
    for (const key of keys) {
      const place = { up, site, key }
      const newKey = renamed(key, place, run)
      if (newKey === undefined) continue
      let found: unknown
      try {
        found = fails(newKey) ? FAIL : (object as Bag)[key]
      } catch (cause) {
        found = caught(cause, place, run)
      }
      if (!fails(found)) found = op(found, place, run)
      if (fails(found)) {
        if (run.muted) return FAIL
        sound = false
      } else if (keep && found !== undefined) writeKey(results, newKey as string, found)
    }
    return sound ? results : FAIL
  }
}

const rememberOp = ({ first, rest, site }: NodeOf<'remember'>): Op => {
  const head = interpret(first)
  const tail = interpret(rest)
  return (data, up, run) => {
    const result = head(data, up, run)
    return fails(result) ? FAIL : tail(result, { up, site, data }, run)
  }
}

const opOf = (node: Node): Op => {
  switch (node.kind) {
    case 'chain':
      return chainOp(node.nodes)
    case 'give':
      return () => node.value
    case 'branch':
      return branchOp(node)
    case 'switch':
      return switchOp(node)
    case 'list':
      return listOp(node)
    case 'record':
      return recordOp(node)
    case 'apply':
      return applyOp(node)
    case 'remember':
      return rememberOp(node)
    case 'block':
      return blockOp(node, interpret)
    case 'fail':
      return node.op
    case 'closure':
      return node.make(interpret)
  }
}

export const interpret: Build = /* @__PURE__ */ memo((node: Node) => ownWork(() => opOf(node)))

export const interpretEntry = (node: Node, ends: Ends): Entry => {
  const op = interpret(node)
  return (input, call) => {
    const run = start(input, call)
    try {
      return finish(op(input, undefined, run), run, ends)
    } catch (cause) {
      return crashed(cause, run)
    }
  }
}
