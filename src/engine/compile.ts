// A program as generated source, which must do exactly what the interpreter does.
// Users' keys enter the source only through `quote`; their values and functions stay outside it, as constants.
import { defineKey, isArray, isInherited, readKey, readMember } from '../model/access.js'
import { failed, LONGEST, Refusal, TOO_LONG } from '../model/error.js'
import { entryOf, memo, once } from '../model/memo.js'
import { LEAF_TESTS, type Simple } from '../model/shape/shape.js'
import { interpret, interpretEntry } from './interpret.js'
import { SAME, unwrap, type Build, type Entry, type Expr, type Node, type Read } from './program.js'
import { catching, crashed, FAIL, refusing, ROOT, start, type Op } from './run.js'

const quote = JSON.stringify

// V8 does not optimise a function of more than 60 kB of bytecode, which is some 50,000 characters of this source.
// Past `LARGE`, the source is cut into inner functions of about `PART`, which share its variables.
const LARGE = 48_000
const PART = 16_000

/** The function that `frame` writes around a node's code, in which `run` is an expression that gives the run. */
const generate = <F>(
  root: Node,
  run: string,
  frame: (body: string, result: string, use: (value: unknown) => string) => string,
  isLarge = false,
): F => {
  const constants = new Map<unknown, string>([
    [FAIL, 'F'],
    [Object.prototype, 'P'],
  ])
  const use = (value: unknown): string => entryOf(constants, value, () => `k${constants.size}`)
  let code = 'let t,bad=false;'
  let count = 0
  const put = (text: string): void => void (code += `${text}\n`)
  /** Writes some items' code, none of which may declare a name for later use. In a large function it goes in inner ones. */
  const inParts = <A>(items: ReadonlyArray<A>, write: (item: A, index: number) => void): void => {
    let done = code
    code = ''
    items.forEach((item, index) => {
      write(item, index)
      if (!isLarge || code.length < PART) return
      done += `(()=>{${code}})();`
      code = ''
    })
    code = done + code
  }
  const local = (value = 'F'): string => (put(`let v${count}=${value};`), `v${count++}`)
  // Every F comes from such a call. Until one gives it, `bad` is known to be false, and each test for F folds away.
  const call = (op: Op, value: string, place: string): string =>
    `(t=${use(op)}(${value},${place},${run}),t===F&&(bad=true),t)`

  const test = (shape: Simple, v: string): string => {
    if (shape.kind === 'literal') {
      const values = shape.values.filter((value) => !Number.isNaN(value))
      if (values.length > 8) return `${use(new Set(values))}.has(${v})`
      return values.map((value) => `${v}===${value == null ? value : use(value)}`).join('||') || 'false'
    }
    if (shape.type === 'record') return `(typeof ${v}==="object"&&${v}!==null&&!${use(isArray)}(${v}))`
    const isTypeOf = ['string', 'number', 'boolean'].includes(shape.type)
    return isTypeOf ? `typeof ${v}==="${shape.type}"` : `${use(LEAF_TESTS[shape.type])}(${v})`
  }

  /** Writes the code of a node for the value in `v`, and gives the name that then holds its result. */
  const node = (it: Node, v: string, place: string): string => {
    if (it === SAME) return v
    const r = local()
    const into = (next: Node, value: string): void => put(`${r}=${node(next, value, place)};`)
    switch (it.kind) {
      case 'chain': {
        const last = it.nodes.reduce((value, next) => (put(`if(!${anyFails([value])}){`), node(next, value, place)), v)
        put(`${r}=${last};${'}'.repeat(it.nodes.length)}`)
        break
      }
      case 'branch':
        put(`if(${it.when.map((shape) => test(shape, v)).join('||')}){`)
        into(it.yes, v)
        put('}else{')
        into(it.no, v)
        put('}')
        break
      case 'list': {
        const [length, sound, i] = [local(`${v}.length`), local('true'), `i${count++}`]
        const inner = `{up:${place},site:${use(it.site)},key:${i}}`
        put(`if(${length}>${LONGEST})${call(refusing(it.site), use(TOO_LONG), place)};else{`)
        const results = it.keep ? local(`new Array(${length})`) : v
        put(`for(let ${i}=0;${i}<${length};${i}++){`)
        const item = local()
        put(
          `try{${item}=${v}[${i}]}catch(e){${call(catching('its getter', ROOT), 'e', inner)}}if(!${anyFails([item])}){`,
        )
        put(`${item}=${node(it.item, item, inner)};}`)
        put(
          `if(${anyFails([item])}){${sound}=false;if(${run}.muted)break}${it.keep ? `else ${results}[${i}]=${item};` : ''}}`,
        )
        put(`if(${sound})${r}=${results};}`)
        break
      }
      case 'apply': {
        const called = `${use(it.fn)}(${v}${it.withContext ? `,${run}.context` : ''})`
        const refused = local('false')
        put(`try{${r}=${it.either ? `${use(unwrap)}(${called})` : called};${refused}=${r} instanceof ${use(Refusal)}}`)
        put(`catch(e){${r}=${call(catching(it.name, it.site), 'e', place)}}`)
        put(`if(${refused})${r}=${call(refusing(it.site), r, place)};`)
        break
      }
      case 'block': {
        // A slot starts as F, which is what it must be if the object that it is read from fails.
        const slots = Array.from({ length: it.slots }, () => local())
        const block = { slots, place, flags: new Map<number, string>() }
        const flag = (expr: Expr): void => {
          if (expr.kind === 'once') entryOf(block.flags, expr.slot, () => local('false'))
          partsOf(expr).forEach(flag)
        }
        flag(it.result)
        fill(it.read, v, block)
        const made = evaluate(it.result, block)
        put(`if(!${anyFails([slots[it.read.slot]])})${r}=${made};`)
        break
      }
      case 'closure':
        put(`${r}=${call(compile(it), v, place)};`)
    }
    return r
  }

  const fill = (read: Read, v: string, block: Block): void => {
    const { slots, place } = block
    const own = String(slots[read.slot])
    put(`${own}=${node(read.node, v, place)};`)
    if (!read.members) return
    const clear = (inner: Read): string =>
      (inner.members ?? []).map((member) => `${slots[member.slot]}=undefined;${clear(member)}`).join('')
    if (!read.isPresent) put(`if(${own}===null||${own}===undefined){${clear(read)}}else`)
    put(`if(!${anyFails([own])}){`)
    if (read.enter) put(`${call(read.enter, own, place)};`)
    inParts(read.members, (member) => {
      const key = quote(member.key)
      const slow = `${use(member.isMember ? readMember : readKey)}(${own},${key})`
      const found = local()
      // The engine folds the look at Object.prototype away for as long as nobody adds that key to it.
      put(
        `try{${found}=${member.isMember || isInherited(member.key) ? slow : `P[${key}]===undefined?${own}[${key}]:${slow}`}}`,
      )
      put(`catch(e){${call(catching('its getter', member.site), 'e', place)}}if(!${anyFails([found])}){`)
      fill(member, found, block)
      put('}')
    })
    const failures = [
      ...(read.leave ? [local(call(read.leave, own, place))] : []),
      ...read.members.map((member) => slots[member.slot]),
    ]
    put(`if(${anyFails(failures)})${own}=F;}`)
  }

  const evaluate = (expr: Expr, block: Block): string => {
    const { slots, place } = block
    if (expr.kind === 'slot') return String(slots[expr.slot])
    if (expr.kind === 'value') return use(expr.value)
    if (expr.kind === 'once') {
      const done = block.flags.get(expr.slot)
      put(`if(!${done}){${done}=true;`)
      put(`${slots[expr.slot]}=${evaluate(expr.value, block)};}`)
      return String(slots[expr.slot])
    }
    const needed = expr.kind === 'if' ? [expr.test] : partsOf(expr)
    const isReady = (part: Expr): boolean => part.kind === 'slot' || part.kind === 'value'
    const parts = needed.map((part) => (isReady(part) ? evaluate(part, block) : local()))
    inParts(needed, (part, index) => {
      if (!isReady(part)) put(`${parts[index]}=${evaluate(part, block)};`)
    })
    const [first = '', second] = parts
    const r = local()
    put(`if(!${anyFails(parts)}){`)
    switch (expr.kind) {
      case 'run': {
        const inner = expr.scope ? `{up:${place},site:${use(expr.scope.site)},data:${second},isScope:true}` : place
        put(`${r}=${node(expr.node, first, inner)};`)
        break
      }
      case 'make': {
        // The fields up to the first that may be absent make one literal; the rest follow in order.
        const loose = expr.fields.findIndex((field) => !field.always)
        const fixed = expr.fields.slice(0, loose < 0 ? undefined : loose)
        put(
          `${r}={${fixed.map(({ key }, i) => `${key === '__proto__' ? `[${quote(key)}]` : quote(key)}:${parts[i]}`).join()}};`,
        )
        expr.fields.forEach(({ key }, i) => {
          const slow = `${use(defineKey)}(${r},${quote(key)},${parts[i]})`
          const write = isInherited(key) ? slow : `P[${quote(key)}]===undefined?${r}[${quote(key)}]=${parts[i]}:${slow}`
          if (i >= fixed.length) put(`if(${parts[i]}!==undefined)${write};`)
        })
        break
      }
      case 'all':
        put(`${r}=[${parts.join()}];`)
        break
      case 'if':
        put(`if(${first}){`)
        put(`${r}=${evaluate(expr.yes, block)};}else{`)
        put(`${r}=${evaluate(expr.no, block)};}`)
    }
    put('}')
    return r
  }

  const result = node(root, 'x', 'p')
  if (!isLarge && code.length > LARGE) return generate(root, run, frame, true)
  const body = frame(code, result, use)
  // As parameters, the constants need no test that they are initialised.
  return (new Function(...constants.values(), `"use strict";return ${body}`) as (...values: Array<unknown>) => F)(
    ...constants.keys(),
  )
}

interface Block {
  readonly slots: ReadonlyArray<string>
  readonly place: string
  /** For each `once` slot, the variable that tells whether it has been filled. */
  readonly flags: Map<number, string>
}

const anyFails = (names: ReadonlyArray<string | undefined>): string =>
  `(bad&&(${names.map((name) => `${name}===F`).join('||') || 'false'}))`

const partsOf = (expr: Expr): ReadonlyArray<Expr> => {
  switch (expr.kind) {
    case 'run':
      return expr.scope ? [expr.input, expr.scope.value] : [expr.input]
    case 'make':
      return expr.fields.map((field) => field.value)
    case 'all':
      return expr.items
    case 'if':
      return [expr.test, expr.yes, expr.no]
    case 'once':
      return [expr.value]
    default:
      return []
  }
}

const compile: Build = /* @__PURE__ */ memo((node: Node): Op => {
  if (node.kind === 'closure') return node.make(compile)
  try {
    return generate(node, 'r', (body, result) => `function(x,p,r){${body}return ${result}}`)
  } catch {
    // Too large for the JavaScript engine to take.
    return interpret(node)
  }
})

/** Asked once, since under a Content-Security-Policy each refusal is also reported. */
const canGenerate = /* @__PURE__ */ once(() => {
  try {
    return new Function('return true')() === true
  } catch {
    return false
  }
})

/** A whole run as generated source, or as closures where generating is forbidden. */
export const compileEntry = (node: Node): Entry => {
  if (!canGenerate()) return interpretEntry(node)
  try {
    // Most runs meet no error and no closure, and then need no state at all.
    return generate(
      node,
      '(r??=start(x,c))',
      (body, result, use) =>
        `(start=>function(x,c){let r,p;try{${body}return ${result}===F?${use(failed)}(r.errors):{_tag:"Right",right:${result}}}catch(e){return ${use(crashed)}(e,r??start(x,c))}})(${use(start)})`,
    )
  } catch {
    return interpretEntry(node)
  }
}
