// Gives each item of one list its partner in another, found by key.
import { isArray, isInherited, isPlain, writeKey } from '../model/access.js'
import { builtIn } from '../model/check.js'
import { LONGEST, mismatch, misused, Refusal, TOO_LONG, type Problem } from '../model/error.js'
import { checkOptions } from '../model/options.js'
import { WILD, type Path, type Pattern } from '../model/path.js'
import { childOf, shapeAt } from '../model/shape/path.js'
import { admits, list, present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { itemOf } from '../plan/infer.js'
import { ARRAY, fromArguments } from '../checks/support.js'
import { editAt } from '../two-way/put-back/edit-path.js'
import { inParts, mapItems, ofFields, ofItems, type Edit } from '../two-way/put-back/edit.js'
import type { List } from '../types/tools.js'
import { withoutField } from './edits.js'
import { identityOf, keyPathOf, noKey, positionsByKey, readerOf, unless } from './keys.js'
import { checkFieldName, copyOf, notAnObject, withField } from './lists.js'
import { copiedFields, isUnusualKey, keysOfItems, quote, withShortcut, type Shortcut } from './shortcut.js'
import { itemsIn, locating, moving, type Reshaper, type Reshaping } from './traits.js'

/** The items, and their partners. */
type Lists = readonly [List, List]

interface Pairing {
  /** The field of an item that gets its partner. */
  readonly field: string
  readonly key: Path
  readonly partnerKey: Path
  readonly isOptional: boolean
}

const NO_PARTNER: Problem = { code: 'no_match', message: 'is the key of no item in the other list' }

const pair = ({ field, key, partnerKey, isOptional }: Pairing, lists: List): List | Refusal => {
  const [items, partners] = lists
  if (!isArray(items)) return new Refusal({ ...mismatch('array', items), path: [0], lands: [] })
  if (!isArray(partners)) return new Refusal({ ...mismatch('array', partners), path: [1], lands: [] })
  if (Math.max(items.length, partners.length) > LONGEST) return TOO_LONG
  const problems: Array<Problem> = []
  const positions = positionsByKey(partners, partnerKey, identityOf, problems, [1])
  const keyOf = readerOf(key)
  const paired = Array.from(items, (item, index) => {
    if (!isPlain(item)) return problems.push(notAnObject(item, 0, index))
    const own = keyOf(item)
    const identity = identityOf(own)
    const position = positions.get(identity)
    const copy = copyOf(item)
    if (position !== undefined) writeKey(copy, field, partners[position])
    else if (own == null || (isOptional && identity !== undefined)) delete copy[field]
    else {
      const path = [0, index, ...key]
      problems.push(identity === undefined ? noKey(own, path) : { ...NO_PARTNER, path, lands: [index, field] })
    }
    return copy
  })
  return unless(problems, paired)
}

const pairingShortcut = ({ field, key, partnerKey, isOptional }: Pairing, input: Shape): Shortcut | undefined => {
  const [keys, partnerKeys] = [0, 1].map((side) => keysOfItems(childOf(input, side)))
  const [own, other] = [key, partnerKey].map((path) => (path.length === 1 ? String(path[0]) : undefined))
  if (own === undefined || other === undefined || !keys?.includes(own) || !partnerKeys?.includes(other))
    return undefined
  if (isInherited(field) || keys.includes(field)) return undefined
  return ({ handOver }) => `
    const items=value[0],partners=value[1],byKey=new Map(),paired=new Array(items.length);
    for(let at=0;at<partners.length;at++){
      const key=partners[at][${quote(other)}];
      if(${isUnusualKey('key')}||byKey.set(key,partners[at]).size===at)${handOver}
    }
    for(let at=0;at<items.length;at++){
      const item=items[at],key=item[${quote(own)}],partner=byKey.get(key);
      if(partner!==undefined)paired[at]={${copiedFields(keys)}${quote(field)}:partner};
      else if(key===null||${isOptional}&&!${isUnusualKey('key')})paired[at]={${copiedFields(keys)}};
      else ${handOver}
    }
    return paired`
}

/** For an item, the position of its partner. */
const finderOf = ({ key, partnerKey }: Pairing, partners: List): ((item: unknown) => number | undefined) => {
  const positions = positionsByKey(partners, partnerKey, identityOf, [])
  const keyOf = readerOf(key)
  return (item) => positions.get(identityOf(keyOf(item)))
}

/** An edit of a partner goes to its own list, unless the item's key has changed too: then it shows another partner. */
const listsEdit = (pairing: Pairing, old: Lists, edit: Edit): Edit | undefined => {
  const parts = inParts(edit)
  if (parts.kind !== 'list') return undefined
  const [items, partners] = old
  const partnerOf = finderOf(pairing, partners)
  const edits = new Map<number | undefined, Edit>()
  for (const { origin, edit: own } of parts.items) {
    const ofPartner = origin === undefined ? undefined : editAt(own, [pairing.field], UNKNOWN)
    if (ofPartner?.kind !== 'fields' || editAt(own, pairing.key, UNKNOWN)) continue
    edits.set(partnerOf(items[origin ?? -1]), ofPartner)
  }
  const ofItemsAlone = mapItems(parts.items, (own, origin) => withoutField(own, pairing.field, items[origin]))
  const ofPartners = partners.map((_, origin) => ({ origin, edit: edits.get(origin) }))
  return ofFields(old, edit.at, [
    [0, ofItems(items, edit.at, ofItemsAlone)],
    [1, ofItems(partners, edit.at, ofPartners)],
  ])
}

const shapeOfPaired = ({ field, key, isOptional }: Pairing, input: Shape): Shape => {
  const [item = UNKNOWN, partner = UNKNOWN] = [0, 1].map((side) => itemOf(present(childOf(input, side) ?? UNKNOWN)))
  const own = shapeAt(item, key) ?? UNKNOWN
  const optional = isOptional || admits(own, null) || admits(own, undefined)
  return list(withField(item, { key: field, shape: partner, optional }))
}

const traitsOf = (pairing: Pairing): Reshaping => {
  const { field, key, partnerKey } = pairing
  const keys: ReadonlyArray<Pattern> = [
    [0, WILD, ...key],
    [1, WILD, ...partnerKey],
  ]
  return {
    name: 'withPartner',
    params: { key, partnerKey },
    looksUp: true,
    takes: [ARRAY],
    fnFor: (input) => withShortcut((lists: List) => pair(pairing, lists), pairingShortcut(pairing, input)),
    gives: (input) => shapeOfPaired(pairing, input),
    locate: locating(([index = 0, name, ...rest], [items, partners]: Lists) => {
      if (name !== field) return [0, index, ...(name === undefined ? [] : [name, ...rest])]
      const position = finderOf(pairing, partners)(items[Number(index)])
      return position === undefined ? [0, index, ...key] : [1, position, ...rest]
    }),
    across: (path, isBack) => {
      if (!isBack) {
        const isKey = moving([], keys)(path, false).length > 0
        const moved = moving([
          [[0, WILD], [WILD]],
          [
            [1, WILD],
            [WILD, field],
          ],
        ])(path, false)
        return isKey ? [...moved, [WILD, field]] : moved
      }
      if (path.length < 2) return [[]]
      return path[1] === field ? [[1, WILD, ...path.slice(2)], ...keys] : [[0, ...path]]
    },
    putBack: (old: List, edit) => listsEdit(pairing, [itemsIn(old[0]), itemsIn(old[1])], edit),
  }
}

export const withPartner = (field: unknown, options: unknown): Reshaper =>
  fromArguments('withPartner', () => {
    const { key, partnerKey, optional = false } = checkOptions(options, ['key', 'partnerKey', 'optional'])
    if (typeof optional !== 'boolean') return misused('true or false as optional', optional)
    const pairing = {
      field: checkFieldName(field),
      key: keyPathOf(key),
      partnerKey: keyPathOf(partnerKey),
      isOptional: optional,
    }
    return builtIn(traitsOf(pairing), (lists: List) => pair(pairing, lists))
  })
