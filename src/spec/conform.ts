// Checks a node against a form. It stops at each `$ref`: the reader checks that part when it gets there.
import { kindOf } from '../model/error.js'
import { suggest } from '../model/names.js'
import { keyOf, textOf, type Faults, type Node } from './node.js'
import type { Form, JsonType } from './schema.js'

const NAMES: Readonly<Record<JsonType, string>> = {
  object: 'an object',
  array: 'a list',
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  null: 'null',
}

export const nameOfType = ({ type, scalar }: Node): string =>
  type === 'other' || type === 'broken' || type === 'boolean' ? `a ${kindOf(scalar)}` : NAMES[type]

const isOfType = (node: Node, type: JsonType | undefined): boolean =>
  type === undefined || type === node.type || (type === 'integer' && Number.isInteger(node.scalar))

const conformObject = (node: Node, form: Form, faults: Faults): Node | undefined => {
  const { properties = {}, required = [], additionalProperties = {} } = form
  const entries = new Map<string, Node>()
  let hasStrays = node.isDamaged
  for (const [key, child] of node.entries) {
    if (faults.isFull) return undefined
    const wanted = Object.hasOwn(properties, key) ? properties[key] : additionalProperties
    const kept = wanted && conform(child, wanted, faults)
    if (kept) entries.set(key, kept)
    if (wanted) continue
    hasStrays = true
    if (child.type === 'broken' && child.position === child.key) continue
    const advice = /^[^\s:]+:\S/.test(key) ? '; put a space after the colon' : suggest(key, Object.keys(properties))
    faults.add(keyOf(child), `there is no key ${JSON.stringify(key.slice(0, 80))} here${advice}`)
  }
  const lacking = required.filter((key) => !entries.has(key))
  for (const key of lacking) if (!hasStrays && !node.entries.has(key)) faults.add(node, `needs the key "${key}"`)
  if (lacking.length > 0) return undefined
  return { ...node, entries, isDamaged: node.isDamaged || entries.size < node.entries.size }
}

/** The node without the keys that are at fault, or nothing if it is of no use at all. */
export const conform = (node: Node, form: Form, faults: Faults): Node | undefined => {
  if (form.$ref) return node
  if (node.type === 'broken' || faults.isFull) return undefined
  const options = form.anyOf ?? [form]
  const found = options.find(({ type }) => isOfType(node, type))
  if (!found) {
    const expected = options.flatMap(({ type }) => (type ? NAMES[type] : []))
    const advice = expected.includes('text') && node.scalar !== undefined ? '; put text in quotes' : ''
    return faults.add(node, `expected ${expected.join(' or ')}, received ${nameOfType(node)}${advice}`)
  }
  if (found.enum && !found.enum.some((one) => one === node.scalar)) {
    return faults.add(node, `is not one of the choices${suggest(textOf(node), found.enum.map(String))}`)
  }
  if (node.type === 'object') return found.type ? conformObject(node, found, faults) : node
  if (node.type !== 'array') return node
  if (found.minItems && node.items.length === 0) return faults.add(node, 'must not be empty')
  const items = node.items.map((item) => conform(item, found.items ?? {}, faults))
  return items.every((item) => item !== undefined) ? { ...node, items } : undefined
}
