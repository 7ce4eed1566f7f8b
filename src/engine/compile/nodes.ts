// The code of the nodes that are not blocks. Each replaces the value in a variable by its result.
import { isArray, writeKey } from '../../model/access.js'
import { LONGEST, Refusal, TOO_LONG } from '../../model/error.js'
import { generatedOf } from '../../model/generated.js'
import { LEAF_TESTS } from '../../model/shape/shape.js'
import { unwrap, type NodeOf, type Test } from '../program.js'
import { catching, refusing, ROOT } from '../run.js'
import type { WriteNode } from './block.js'
import { anyFailed, type Writer } from './writer.js'

type Write<K extends Parameters<WriteNode>[1]['kind']> = (
  out: Writer,
  node: NodeOf<K>,
  value: string,
  place: string,
  writeNode: WriteNode,
) => void

/** Up to this many values are compared one by one; more are looked up. */
const FEW = 12

const testCode = (out: Writer, test: Test, value: string): string => {
  if (typeof test === 'function') return `${out.constant(test)}(${value})`
  if (test.kind === 'literal') {
    const values = test.values.filter((one) => !Number.isNaN(one))
    if (values.length > FEW) return `${out.constant(new Set(values))}.has(${value})`
    return values.map((one) => `${value}===${one == null ? one : out.constant(one)}`).join('||') || 'false'
  }
  if (test.type === 'labelled') {
    // Looked up here, where V8 learns that this one kind of object has no label, and then looks no more.
    const isLabelled = out.local('false')
    out.put(`try{${isLabelled}=${value}?.[${out.constant(Symbol.toStringTag)}]!==undefined}catch{}`)
    return isLabelled
  }
  if (test.type === 'record') return `typeof ${value}==="object"&&${value}!==null&&!${out.constant(isArray)}(${value})`
  const isTypeOf = test.type === 'string' || test.type === 'number' || test.type === 'boolean'
  return isTypeOf ? `typeof ${value}==="${test.type}"` : `${out.constant(LEAF_TESTS[test.type])}(${value})`
}

export const writeChain: Write<'chain'> = (out, { nodes }, value, place, writeNode) =>
  nodes.forEach((node, at) => {
    if (at === 0) writeNode(out, node, value, place)
    else out.unlessFailed(value, () => writeNode(out, node, value, place))
  })

export const writeBranch: Write<'branch'> = (out, { when, yes, no }, value, place, writeNode) => {
  out.put(`if(${when.map((test) => testCode(out, test, value)).join('||')}){`)
  writeNode(out, yes, value, place)
  out.put('}else{')
  writeNode(out, no, value, place)
  out.put('}')
}

export const writeSwitch: Write<'switch'> = (out, node, value, place, writeNode) => {
  const tag = out.local(value)
  writeNode(out, node.tag, tag, place)
  const isLookedUp = node.index.size > FEW
  out.put(
    `if(${anyFailed([tag])})${value}=F;else switch(${isLookedUp ? `${out.constant(node.index)}.get(${tag})` : tag}){`,
  )
  node.cases.forEach((inner, at) => {
    if (isLookedUp) out.put(`case ${at}:`)
    else for (const [one, index] of node.index) if (index === at) out.put(`case ${out.constant(one)}:`)
    out.put('{')
    writeNode(out, inner, value, place)
    out.put('break}')
  })
  out.put(`default:{${value}=${tag};`)
  writeNode(out, node.other, value, place)
  out.put('}}')
}

/** Inside a loop: reads the element at `key`, runs `item` on it, and gives the variable that holds the result. */
const writeElement = (
  out: Writer,
  { item }: NodeOf<'list' | 'record'>,
  element: string,
  place: string,
  writeNode: WriteNode,
): string => {
  const result = out.local('F')
  out.afterReading(result, element, catching('its getter', ROOT), place, () => writeNode(out, item, result, place))
  return result
}

/** Inside a loop: notes a failure. While errors are muted, the first one settles the matter. */
const unsound = (out: Writer, result: string, sound: string): string =>
  `if(${anyFailed([result])}){${sound}=false;if((${out.run}).muted)break}`

export const writeList: Write<'list'> = (out, node, value, place, writeNode) => {
  const length = out.local(`${value}.length`)
  out.put(`if(${length}>${LONGEST})${out.fail(value, refusing(node.site), out.constant(TOO_LONG), place)}else{`)
  const results = node.keep ? out.local(`new Array(${length})`) : value
  const sound = out.local('true')
  const key = out.local('0')
  out.put(`for(;${key}<${length};${key}++){`)
  const inner = `{up:${place},site:${out.constant(node.site)},key:${key}}`
  const result = writeElement(out, node, `${value}[${key}]`, inner, writeNode)
  out.put(unsound(out, result, sound))
  if (node.keep) out.put(`else ${results}[${key}]=${result};`)
  out.put(`}${value}=${sound}?${results}:F}`)
}

export const writeRecord: Write<'record'> = (out, node, value, place, writeNode) => {
  const keys = out.local('F')
  const unlisted = out.fail(value, catching('listing its keys', node.site), 'e', place)
  out.put(`try{${keys}=Object.keys(${value})}catch(e){${unlisted}}if(!${anyFailed([value])}){`)
  const results = node.keep ? out.local('{}') : value
  const sound = out.local('true')
  const at = out.local('0')
  out.put(`for(;${at}<${keys}.length;${at}++){`)
  const key = out.local(`${keys}[${at}]`)
  const inner = `{up:${place},site:${out.constant(node.site)},key:${key}}`
  const newKey = out.local(key)
  writeNode(out, node.key, newKey, inner)
  out.put(`${unsound(out, newKey, sound)}else if(${newKey}!==undefined){`)
  const result = writeElement(out, node, `${value}[${key}]`, inner, writeNode)
  out.put(unsound(out, result, sound))
  // Each record has an assignment of its own, so that V8 learns its keys apart from those of every other.
  const write = `${newKey} in P?${out.constant(writeKey)}(${results},${newKey},${result}):${results}[${newKey}]=${result}`
  if (node.keep) out.put(`else if(${result}!==undefined)${write};`)
  out.put(`}}${value}=${sound}?${results}:F}`)
}

export const writeApply: Write<'apply'> = (out, node, value, place) => {
  const twin = generatedOf(node.fn)?.((constant) => out.constant(constant))
  const fn = twin === undefined ? out.constant(node.fn) : out.helper('value,context,run', twin)
  const called = `${fn}(${value}${node.withContext ? `,(${out.run}).context,${out.run}` : ''})`
  const result = node.either ? `${out.constant(unwrap)}(${called})` : called
  const caught = out.fail(value, catching(node.name, node.site), 'e', place)
  out.put(`t=false;try{t=(${value}=${result})instanceof ${out.constant(Refusal)}}catch(e){${caught}}`)
  out.put(`if(t)${out.fail(value, refusing(node.site, node.rule), value, place)}`)
}

export const writeRemember: Write<'remember'> = (out, { first, rest, site }, value, place, writeNode) => {
  const inner = `{up:${place},site:${out.constant(site)},data:${out.local(value)}}`
  writeNode(out, first, value, place)
  out.unlessFailed(value, () => writeNode(out, rest, value, inner))
}
