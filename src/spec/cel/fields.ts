// Reading a part of a value: `a.key` and `a[index]`.
import type { ASTNode } from '@marcbachmann/cel-js'
import { isArray, isInherited, isObject } from '../../model/access.js'
import { suggest } from '../../model/names.js'
import { WILD } from '../../model/path.js'
import { childOf, fieldsOf } from '../../model/shape/path.js'
import { membersOf, outline, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { kindsOf, mayBe, showKinds } from '../kinds.js'
import type { Write } from './generate.js'
import { wholeOf } from './operators.js'
import { itemShapeOf, textOf, wrongKind, type Checker, type Report, type Term } from './terms.js'
import { extended, type Stride } from './trail.js'
import { dataOf, fieldOf, itemsOf, kindOfValue, stop, type Frame, type List } from './values.js'

const isMap = (shape: Shape): boolean => membersOf(shape).some((member) => outline(member).kind === 'dict')

/** Whether a codec says that the field may be behind a `getX()` method. */
const declares = (shape: Shape, key: string): boolean =>
  membersOf(shape)
    .map(outline)
    .some((found) => found.kind === 'struct' && (found.class ?? found.members) && childOf(found, key))

/** `owner.key`, which is absent if its owner is. */
export const selection = (node: ASTNode, owner: Term, key: string, report: Report): Term => {
  const kinds = kindsOf(owner.shape)
  if (!mayBe(kinds, 'object')) {
    const advice = key === 'length' ? '; use size()' : ''
    return report(node, `${textOf(owner)} is ${showKinds(kinds)}, so it has no field ${JSON.stringify(key)}${advice}`)
  }
  const shape = childOf(owner.shape, key) ?? (isMap(owner.shape) ? UNKNOWN : undefined)
  if (!shape) {
    const known = fieldsOf(owner.shape).map((field) => field.key)
    return report(node, `${textOf(owner)} has no field ${JSON.stringify(key)}${suggest(key, known)}`)
  }
  const isDeclared = declares(owner.shape, key)
  const select = (frame: Frame, value: unknown): unknown => {
    if (value == null) return undefined
    return kindOfValue(value) === 'object' ? fieldOf(value, key, isDeclared) : wrongKind(frame, owner, 'object', value)
  }
  const write: Write = (out) => {
    const value = out.part(owner)
    const name = JSON.stringify(key)
    const isPlain = `${value}?.constructor===${out.use(Object)}&&${out.use(Object.prototype)}[${name}]===undefined`
    const result = out.local(`${isPlain}?${value}[${name}]:${out.use(select)}(f,${value})`)
    out.put(`if(typeof ${result}==="function")${result}=undefined;`)
    return result
  }
  const run = (frame: Frame): unknown => select(frame, owner.run(frame))
  return { node, shape, trail: extended(owner.trail, key), run, write: isInherited(key) ? undefined : write }
}

const strideOf = ({ literal, slot }: Term): Stride => {
  if (typeof literal === 'number') return literal
  return slot === undefined ? WILD : { indexIn: slot }
}

/** `owner[index]`, which is absent past the end of a list. */
export const indexing = (node: ASTNode, owner: Term, index: Term, { report, read }: Checker): Term => {
  if (typeof index.literal === 'string') return selection(node, owner, index.literal, report)
  const kinds = kindsOf(owner.shape)
  const mayBeObject = mayBe(kinds, 'object')
  if (!mayBe(kinds, 'array') && !mayBeObject) {
    return report(node, `${textOf(owner)} is ${showKinds(kinds)}, so it cannot be indexed`)
  }
  // Any field may be the one that is read, and a wildcard stands for items only.
  if (mayBeObject && index.literal === undefined) read(owner, 'used')
  const itemAt = (items: ReadonlyArray<unknown>, at: number): unknown => {
    // The last item of an empty list is as absent as its first.
    if (at >= 0 || items.length === 0 || node.op === '[?]') return dataOf(items[at])
    return stop('has a negative index; the last item is list[size(list) - 1]')
  }
  const find = (frame: Frame, value: unknown, key: unknown): unknown => {
    if (value == null) return undefined
    const kind = kindOfValue(value)
    if (kind === 'object') {
      const isKey = !isObject(key) || value instanceof Map
      return isKey ? fieldOf(value, key) : wrongKind(frame, index, 'string | number | boolean', key)
    }
    if (kind !== 'array') return wrongKind(frame, owner, 'array | object', value)
    if (typeof key !== 'number' && typeof key !== 'bigint') return wrongKind(frame, index, 'number', key)
    return itemAt(isArray(value) ? value : itemsOf(frame, value as List), wholeOf(key))
  }
  return {
    node,
    shape: mayBeObject ? UNKNOWN : itemShapeOf(owner.shape),
    trail: extended(owner.trail, strideOf(index)),
    run: (frame) => find(frame, owner.run(frame), index.run(frame)),
    write: (out) => out.local(`${out.use(find)}(f,${out.part(owner)},${out.part(index)})`),
  }
}
