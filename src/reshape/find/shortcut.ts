// Reading the values of some selectors, as source code.
import { isInherited, readMember } from '../../model/access.js'
import type { Key } from '../../model/path.js'
import { quote, type Shortcut, type Writing } from '../shortcut.js'
import { branchesOf, isMatch, type Match, type Selector } from './selector.js'

interface Named {
  readonly name: string
  readonly selector: Selector
}

/** An expression for a field of an object. Only one that is not plainly there may be behind a getter. */
const fieldOf = (object: string, key: Key, { constant }: Writing): string => {
  const member = `${constant(readMember)}(${object},${quote(key)})`
  return isInherited(key)
    ? member
    : `((field=${object}[${quote(key)}])===undefined||typeof field==='function'?${member}:field)`
}

const isObjectAt = (value: string): string => `typeof ${value}==='object'&&${value}!==null`

const firstMatch = (list: string, element: string, match: Match, body: string, writing: Writing): string => {
  const tests = match.map(([key, value]) => `&&${fieldOf(element, key, writing)}===${writing.constant(value)}`).join('')
  return `if(Array.isArray(${list}))for(let at=0;at<${list}.length;at++){const ${element}=${list}[at];if(${isObjectAt(element)}${tests}){${body}break}}`
}

/** Statements that put what the selectors read in `value` into `values`. Those that start alike share their steps. */
const reading = (value: string, leaves: ReadonlyArray<Named>, writing: Writing): string => {
  const here = leaves.filter(({ selector }) => selector.length === 0)
  const part = `${value}_`
  const deeper = branchesOf(leaves).map(({ step, leaves: below }) => {
    const body = reading(part, below, writing)
    if (isMatch(step)) return firstMatch(value, part, step, body, writing)
    return `if(${isObjectAt(value)}){const ${part}=${fieldOf(value, step, writing)};${body}}`
  })
  return [...here.map(({ name }) => `if(${value}!==undefined)values[${quote(name)}]=${value};`), ...deeper].join('')
}

export const pickingShortcut =
  (slots: ReadonlyArray<Named>): Shortcut =>
  (writing) =>
    `const values={};let field;${reading('value', slots, writing)}return values`
