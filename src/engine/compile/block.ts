// The code of a block: its reads, and the expression of its result.
import { defineKey, isInherited, isPlain, memberFrom, readKey, readMember } from '../../model/access.js'
import { entryOf } from '../../model/memo.js'
import { upperFirst } from '../../model/names.js'
import type { Expr, ExprOf, Member, Node, NodeOf, Read } from '../program.js'
import { catching, FAIL } from '../run.js'
import { anyFailed, PART, quote, type Writer, literalKey } from './writer.js'

/** Writes the code that replaces the value in a variable by a node's result. */
export type WriteNode = (out: Writer, node: Node, value: string, place: string) => void

interface Block {
  readonly out: Writer
  readonly writeNode: WriteNode
  readonly place: string
  /** The variable that holds what the block was given. */
  readonly input: string
  readonly slots: ReadonlyArray<string>
  /** For each `once` slot, the variable that tells whether it has been filled. */
  readonly flags: ReadonlyMap<number, string>
  /** A variable that holds `F`. */
  readonly variable: () => string
  /** The block is cut into helpers. Its variables are then the elements of the array `s`, which they all are given. */
  readonly isSplit: boolean
}

/** Writes some items' code, in helpers if the block is split. */
const writeEach = <A>({ out, isSplit }: Block, items: ReadonlyArray<A>, write: (item: A, at: number) => void): void => {
  if (!isSplit) return items.forEach(write)
  let pending = ''
  items.forEach((item, at) => {
    pending += out.capture(() => write(item, at))
    if (pending.length < PART && (at < items.length - 1 || items.length < 2)) return
    out.put(`bad=${out.helper('s,p,r,bad', `let t;${pending};return bad`)}(s,p,r,bad);`)
    pending = ''
  })
  out.put(pending)
}

const anyOfFailed = ({ out, isSplit }: Block, names: ReadonlyArray<string>): string =>
  isSplit && names.length > 8 ? `(bad&&${out.helper('s,bad', `return ${anyFailed(names)}`)}(s,bad))` : anyFailed(names)

/**
 * `direct`, unless somebody has added the key to `Object.prototype`. V8 folds that test away. A split block would spend
 * too long on it before it is optimised, so it runs only while nothing at all has been added.
 */
const unlessInherited = (key: string, direct: string, careful: () => string, { isSplit }: Block): string => {
  if (isInherited(key)) return careful()
  return isSplit ? direct : `P[${quote(key)}]===undefined?${direct}:${careful()}`
}

/** The two commonest cases of `readMember`: a property, and `getX()`. */
const classMemberCode = (out: Writer, object: string, key: string): string => {
  const getter = quote(`get${upperFirst(key)}`)
  const hasGetter = `typeof ${object}[${getter}]==="function"&&!P[${getter}]&&!${out.constant(isPlain)}(${object})`
  const rest = `t===undefined&&${hasGetter}?${object}[${getter}]():${out.constant(memberFrom)}(${object},${quote(key)},t)`
  return `(t=${object}[${quote(key)}])!==undefined&&typeof t!=="function"?t:${rest}`
}

const memberCode = (object: string, { key, isMember }: Member, block: Block): string => {
  const { out } = block
  const direct = isMember ? classMemberCode(out, object, key) : `${object}[${quote(key)}]`
  return unlessInherited(
    key,
    direct,
    () => `${out.constant(isMember ? readMember : readKey)}(${object},${quote(key)})`,
    block,
  )
}

const clearing = (read: Read, block: Block): string =>
  (read.members ?? []).map((member) => `${block.slots[member.slot]}=undefined;${clearing(member, block)}`).join('')

/** The read's slot holds the value to read. */
const writeRead = (read: Read, block: Block): void => {
  const { out, slots, place } = block
  const own = String(slots[read.slot])
  block.writeNode(out, read.node, own, place)
  if (!read.members) return
  if (!read.isPresent) out.put(`if(${own}===null||${own}===undefined){${clearing(read, block)}}else `)
  out.put(`if(!${anyFailed([own])}){`)
  if (read.enter) out.put(`${out.call(read.enter, own, place)};`)
  writeEach(block, read.members, (member) => {
    const caught = catching('its getter', member.site)
    out.afterReading(String(slots[member.slot]), memberCode(own, member, block), caught, place, () =>
      writeRead(member, block),
    )
  })
  if (read.leave) out.put(`if(${out.call(read.leave, own, place)}===F){${own}=F;bad=true}`)
  const filled = read.members.map((member) => String(slots[member.slot]))
  out.put(`if(${anyOfFailed(block, filled)})${own}=F;}`)
}

const operandsOf = (expr: Expr): ReadonlyArray<Expr> => {
  switch (expr.kind) {
    case 'feed':
      return expr.scope ? [expr.input, expr.scope.value] : [expr.input]
    case 'make':
      return expr.fields.map((field) => field.value)
    case 'all':
      return expr.items
    case 'if':
      return [expr.test, expr.yes, expr.no]
    case 'let':
      return [...expr.bindings.map(({ value }) => value), expr.body]
    case 'once':
      return [expr.value]
    case 'slot':
    case 'value':
      return []
  }
}

/** The fields up to the first that may be absent make one literal; the rest follow in order. */
const writeObject = ({ fields }: ExprOf<'make'>, values: ReadonlyArray<string>, into: string, block: Block): void => {
  const { out } = block
  const firstLoose = fields.findIndex((field) => !field.always)
  const fixed = fields.slice(0, firstLoose < 0 ? undefined : firstLoose)
  const entries = fixed.map(({ key }, at) => `${literalKey(key)}:${values[at]}`)
  out.put(`${into}={${entries.join()}};`)
  writeEach(block, fields.slice(fixed.length), ({ key }, at) => {
    const name = quote(key)
    const value = values[fixed.length + at]
    const careful = (): string => `${out.constant(defineKey)}(${into},${name},${value})`
    out.put(`if(${value}!==undefined)${unlessInherited(key, `${into}[${name}]=${value}`, careful, block)};`)
  })
}

/** Works out some expressions, and then, if none has failed, whatever `finish` leaves in a new variable. */
const writeFrom = (
  operands: ReadonlyArray<Expr>,
  block: Block,
  finish: (values: ReadonlyArray<string>, into: string) => void,
  otherwise?: (values: ReadonlyArray<string>, into: string) => void,
): string => {
  const values: Array<string> = []
  writeEach(block, operands, (operand) => values.push(writeExpr(operand, block)))
  const into = block.variable()
  block.out.put(`if(!${anyOfFailed(block, values)}){`)
  finish(values, into)
  block.out.put('}')
  otherwise?.(values, into)
  return into
}

const writeFeed = (expr: ExprOf<'feed'>, block: Block): string => {
  const { out, place } = block
  const { node, scope, rescue } = expr
  return writeFrom(
    operandsOf(expr),
    block,
    ([input, source], into) => {
      const inner = scope ? `{up:${place},site:${out.constant(scope.site)},data:${source},isScope:true}` : place
      out.put(`${into}=${input};`)
      block.writeNode(out, node, into, inner)
    },
    rescue &&
      (([input], into) => {
        out.put(`else if(${input}===F){${into}=${block.input};`)
        block.writeNode(out, rescue, into, place)
        out.put(`${into}=F}`)
      }),
  )
}

/** Writes the code of an expression, and gives the name that then holds its value. */
const writeExpr = (expr: Expr, block: Block): string => {
  const { out, slots } = block
  const assign = (name: string, value: Expr): void => out.put(`${name}=${writeExpr(value, block)};`)
  switch (expr.kind) {
    case 'slot':
      return String(slots[expr.slot])
    case 'value':
      return out.constant(expr.value)
    case 'let':
      writeEach(block, expr.bindings, ({ slot, value }) => assign(String(slots[slot]), value))
      return writeExpr(expr.body, block)
    case 'once': {
      const slot = String(slots[expr.slot])
      const flag = block.flags.get(expr.slot)
      out.put(`if(${flag}===F){${flag}=true;`)
      assign(slot, expr.value)
      out.put('}')
      return slot
    }
    case 'feed':
      return writeFeed(expr, block)
    case 'make':
      return writeFrom(operandsOf(expr), block, (values, into) => writeObject(expr, values, into, block))
    case 'all':
      return writeFrom(expr.items, block, (values, into) => out.put(`${into}=[${values.join()}];`))
    case 'if':
      return writeFrom([expr.test], block, ([test], into) => {
        out.put(`if(${test}){`)
        assign(into, expr.yes)
        out.put('}else{')
        assign(into, expr.no)
        out.put('}')
      })
  }
}

/** Only the root of a function can be split: its helpers know no place but `p`. */
export const writeBlock = (
  out: Writer,
  node: NodeOf<'block'>,
  value: string,
  place: string,
  writeNode: WriteNode,
  isSplit: boolean,
): void => {
  const blank: Array<unknown> = []
  if (isSplit) out.put(`let s=${out.constant(blank)}.slice();`)
  const variable = (): string => (isSplit ? `s[${blank.push(FAIL) - 1}]` : out.local('F'))
  // A slot starts as F, which is what it must be if the object that it is read from fails.
  const slots = Array.from({ length: node.slots }, variable)
  const flags = new Map<number, string>()
  const declareFlags = (expr: Expr): void => {
    if (expr.kind === 'once') entryOf(flags, expr.slot, variable)
    operandsOf(expr).forEach(declareFlags)
  }
  declareFlags(node.result)

  const input = isSplit ? variable() : value
  if (isSplit) out.put(`${input}=${value};`)
  const block: Block = { out, writeNode, place, input, slots, flags, variable, isSplit }
  const whole = String(slots[node.read.slot])
  out.put(`${whole}=${value};`)
  writeRead(node.read, block)
  const result = writeExpr(node.result, block)
  out.put(`${value}=${anyFailed([whole])}?F:${result};`)
}
