// A program as generated source, which must do exactly what the interpreter does.
import { ownWork } from '../../model/error.js'
import { memo, once } from '../../model/memo.js'
import type { Ends } from '../../model/plan.js'
import { interpret, interpretEntry } from '../interpret/interpret.js'
import { SAME, type Build, type Entry, type Node } from '../program.js'
import { crashed, start, type Op } from '../run.js'
import { finish } from '../strays/finish.js'
import { writeBlock, type WriteNode } from './block.js'
import { writeApply, writeBranch, writeChain, writeList, writeRecord, writeRemember, writeSwitch } from './nodes.js'
import { LARGE, PART, Writer } from './writer.js'

const writeCall: WriteNode = (out, node, value, place) =>
  out.put(`if((${value}=${out.call(compile(node), value, place)})===F)bad=true;`)

const writeInline = (out: Writer, node: Node, value: string, place: string, isSplit: boolean): void => {
  switch (node.kind) {
    case 'chain':
      return writeChain(out, node, value, place, writeNode)
    case 'give':
      return out.put(`${value}=${out.constant(node.value)};`)
    case 'branch':
      return writeBranch(out, node, value, place, writeNode)
    case 'switch':
      return writeSwitch(out, node, value, place, writeNode)
    case 'list':
      return writeList(out, node, value, place, writeNode)
    case 'record':
      return writeRecord(out, node, value, place, writeNode)
    case 'apply':
      return writeApply(out, node, value, place, writeNode)
    case 'remember':
      return writeRemember(out, node, value, place, writeNode)
    case 'block':
      return writeBlock(out, node, value, place, writeNode, isSplit)
    case 'fail':
      return out.put(out.fail(value, node.op, value, place))
    case 'closure':
      return writeCall(out, node, value, place)
    default:
      return node satisfies never
  }
}

/** The nodes whose code was too long to stand inside another's. */
const outlined = /* @__PURE__ */ new WeakSet<Node>()

const writeNode: WriteNode = (out, node, value, place) => {
  if (node === SAME) return
  if (outlined.has(node)) return writeCall(out, node, value, place)
  const code = out.capture(() => writeInline(out, node, value, place, false))
  if (code.length < (out.isLarge ? PART / 8 : PART)) return out.put(code)
  outlined.add(node)
  writeCall(out, node, value, place)
}

/** The code of a function that takes `x`, in the place `p`, and leaves its result in `y`. */
const bodyOf = (node: Node, run: string, isLarge: boolean): Writer => {
  const out = new Writer(run, isLarge)
  out.put('let t,bad=false,y=x;')
  writeInline(out, node, 'y', 'p', isLarge)
  return out
}

/** A function has at most 65,535 parameters. */
const MOST_CONSTANTS = 60_000

/** What engines throw for source that is nested too deeply for them, and where generating code has been forbidden. */
const REFUSALS = ['RangeError', 'InternalError', 'EvalError']

/** Gives `undefined` if the JavaScript engine will not take the source. Any other exception is a bug of ours. */
const instantiate = <F>(
  { constants, helpers }: Pick<Writer, 'constants' | 'helpers'>,
  source: string,
): F | undefined => {
  if (constants.size > MOST_CONSTANTS) return undefined
  try {
    // As parameters, the constants need no test that they are initialised. In brackets, the source is parsed only once.
    const make = new Function(...constants.values(), `"use strict";${helpers}return(${source})`)
    return make(...constants.keys()) as F
  } catch (cause) {
    if (cause instanceof Error && REFUSALS.includes(cause.name)) return undefined
    throw cause
  }
}

const generateOp = (node: Node): Op => {
  const whole = bodyOf(node, 'r', false)
  const out = whole.code.length > LARGE ? bodyOf(node, 'r', true) : whole
  const op = instantiate<Op>(out, `function(x,p,r){${out.code}return y}`)
  if (!op || !out.isLarge) return op ?? interpret(node)
  // A split block does not look out for keys that have been added to Object.prototype.
  return (value, place, run) => (run.polluted ? interpret(node) : op)(value, place, run)
}

const compile: Build = /* @__PURE__ */ memo((node: Node): Op =>
  ownWork(() => (node.kind === 'closure' ? node.make(compile) : generateOp(node))),
)

/** Asked once, since under a Content-Security-Policy each refusal is also reported. */
export const canGenerate = /* @__PURE__ */ once(() => {
  try {
    return new Function('return true')() === true
  } catch {
    return false
  }
})

/** A whole run as generated source; or as closures, where generating is forbidden or the function is too large. */
export const compileEntry = (node: Node, ends: Ends): Entry => {
  if (!canGenerate()) return interpretEntry(node, ends)
  // Most runs meet no error and no closure, and then need no state at all.
  const run = 'r??=start(x,c)'
  const whole = bodyOf(node, run, false)
  const out = whole.code.length > LARGE ? bodyOf({ kind: 'closure', make: (build) => build(node) }, run, false) : whole
  out.constants.set(start, 'start')
  const result = `r===undefined?{_tag:"Right",right:y}:${out.constant(finish)}(y,r,${out.constant(ends)})`
  const source = `function(x,c){let r,p;try{${out.code}return ${result}}catch(e){return ${out.constant(crashed)}(e,${run})}}`
  return instantiate<Entry>(out, source) ?? interpretEntry(node, ends)
}

/** A function from its source and the values that it names; or nothing, where code may not be generated. */
export const generated = <F>(values: Readonly<Record<string, unknown>>, source: string): F | undefined =>
  canGenerate()
    ? instantiate<F>(
        { constants: new Map(Object.entries(values).map(([name, value]) => [value, name])), helpers: '' },
        source,
      )
    : undefined
