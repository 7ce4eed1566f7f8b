// Grouping rows into nodes, as source code.
import { isInherited, isRecord } from '../../model/access.js'
import { LONGEST } from '../../model/error.js'
import { UNKNOWN } from '../../model/shape/shape.js'
import { equal } from '../../two-way/equal.js'
import { isUnusualKey, quote, type Shortcut, type Writing } from '../shortcut.js'
import { ROW, type Level } from './level.js'

const isUsual = (level: Level): boolean =>
  level.by.length === 1 &&
  ![...level.by, ...level.columns()].some(isInherited) &&
  level.children.every((child) => isUsual(child.level))

const isSame = (a: unknown, b: unknown): boolean => equal(UNKNOWN, a, b)

/** Where a level's groups are kept, and the statement that puts a new node in its place. */
interface Siblings {
  readonly groups: string
  readonly add: (node: string) => string
}

/** Statements that add `row` to a level. A group is its row if it has no children, and else its node and their groups. */
const adding = (level: Level, { groups, add }: Siblings, group: string, writing: Writing): string => {
  const { by, children } = level
  const { constant, handOver } = writing
  const slots = children.map(({ slot, isMany }) => `${slot}:${isMany ? '[]' : 'null'}`)
  const made =
    children.length > 0 ? `{node:{${ROW}:row,${slots}},${children.map(({ slot }) => `${slot}:new Map()`)}}` : 'row'
  const first = children.length > 0 ? `${group}.node.${ROW}` : group
  const comparisons = level.columns().map((column) => {
    const [a, b] = [first, 'row'].map((row) => `${row}[${quote(column)}]`)
    return `if(${a}!==${b}&&!${constant(isSame)}(${a},${b}))${handOver}`
  })
  const inner = children.map(({ slot, isMany, level: child }) => {
    const place = `${group}.node.${slot}`
    const put = (node: string): string =>
      isMany ? `${place}.push(${node});` : `if(${place}!==null)${handOver}${place}=${node};`
    const own = adding(child, { groups: `${group}.${slot}`, add: put }, `${group}_`, writing)
    return `if(row[${quote(child.by[0] as string)}]!==null){${own}}`
  })
  return `
    const key=row[${quote(by[0] as string)}];
    if(${isUnusualKey('key')})${handOver}
    let ${group}=${groups}.get(key);
    if(${group}===undefined){${groups}.set(key,${group}=${made});${add(children.length > 0 ? `${group}.node` : 'row')}}
    else{${comparisons.join('')}}
    ${inner.join('')}`
}

export const groupingShortcut =
  (level: Level): Shortcut =>
  (writing) => {
    const { constant, handOver } = writing
    if (!isUsual(level)) return handOver
    return `
      if(value.length>${LONGEST})${handOver}
      const nodes=[],groups=new Map();
      for(let at=0;at<value.length;at++){
        const row=value[at];
        if(!${constant(isRecord)}(row))${handOver}
        ${adding(level, { groups: 'groups', add: (node) => `nodes.push(${node});` }, 'group', writing)}
      }
      return nodes`
  }
