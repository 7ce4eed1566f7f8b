// Check points between a record and a list of its entries, and for its keys.
import { isObject, isPlain, readMember, type Bag } from '../model/access.js'
import { builtIn, chained, checkOf, nesting } from '../model/check.js'
import { define, emptyPlan } from '../model/definition.js'
import { mismatch, Refusal } from '../model/error.js'
import { WILD, type Path } from '../model/path.js'
import type { Check } from '../model/plan.js'
import { pathPoint } from '../model/point.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { list, RECORD, STRING, struct, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { itemOf } from '../plan/infer.js'
import { explicit } from '../plan/steps.js'
import { checkPointOf } from '../checks/combinators.js'
import { isAll } from '../checks/inverse.js'
import { partOf } from '../two-way/equal.js'
import { derivedDiff } from '../two-way/put-back/diff.js'
import { editAt, editUnder } from '../two-way/put-back/edit-path.js'
import { edited, ofFields, setting, type Edit } from '../two-way/put-back/edit.js'
import type { List } from '../types/tools.js'
import { itemsAfter } from './edits.js'
import { indexedListEdit, indexing } from './grouping.js'
import { positionsByKey, textOf } from './keys.js'
import { inItem, itemsIn, locating, moving, onList, recordOf, type Reshaper, type Reshaping } from './traits.js'

interface Entry {
  readonly key: string
  readonly value: unknown
}

const entryOf = (value: Shape, key: Shape = STRING): Shape =>
  struct([
    { key: 'key', shape: key, optional: false },
    { key: 'value', shape: value, optional: false },
  ])

const entriesOf = (record: Bag): ReadonlyArray<Entry> => {
  const found: Array<Entry> = []
  for (const key of Object.keys(record)) {
    const value = record[key]
    if (value !== undefined) found.push({ key, value })
  }
  return found
}

/** An entry is known by its key, so one that gets a new key is a new entry. */
const recordEdit = (old: Bag | undefined, edit: Edit): Edit | undefined => {
  const before = isObject(old) ? entriesOf(old) : []
  const changes = new Map<string, Edit | undefined>(
    before.map(({ key, value }) => [key, setting(value, undefined, edit.at)]),
  )
  const order: Array<string> = []
  for (const { origin, edit: own } of itemsAfter(edit, [...before.keys()])) {
    const was = before[origin ?? -1]
    const { key, value } = (own ? edited(own) : was) as Entry
    order.push(key)
    const isSame = key === was?.key
    changes.set(
      key,
      isSame ? editAt(own, ['value'], UNKNOWN) : derivedDiff(UNKNOWN, partOf(old, key), value, own?.at ?? edit.at),
    )
  }
  if (!old) return setting(old, toRecord(edited(edit) as List), edit.at)
  const inPlace = ofFields(old, edit.at, [...changes])
  const isInOrder = entriesOf(inPlace ? (edited(inPlace) as Bag) : old).every(({ key }, at) => key === order[at])
  return isInOrder ? inPlace : ofFields(old, edit.at, [...changes], order)
}

const ENTRIES: Reshaping = {
  name: 'entries',
  needsEveryField: true,
  takes: [RECORD],
  gives: (input) => list(entryOf(itemOf(input))),
  locate: /* @__PURE__ */ locating(([index, part, ...rest], record: Bag) => {
    const key = entriesOf(record)[Number(index)]?.key
    return key === undefined ? undefined : [key, ...(part === 'value' ? rest : [])]
  }),
  across: (path, isBack) => moving([[[WILD], [WILD, 'value']]])(path, isBack),
  inverse: () => checkOf(fromEntries),
  putBack: recordEdit,
}

export const entries: Reshaper = /* @__PURE__ */ builtIn(ENTRIES, (record: Bag) =>
  // A Map or an instance has entries that its own keys do not show.
  isPlain(record) ? entriesOf(record) : new Refusal(mismatch('a plain object', record)),
)

const KEY: Path = ['key']

const toRecord = /* @__PURE__ */ indexing(KEY, (entry) => readMember(entry as object, 'value'))

/** Whether a record tells all that a list of such items held. */
const isBareEntry = (item: Shape): boolean =>
  fieldsOf(item).every(
    ({ key, shape }) => key === 'value' || (key === 'key' && (shape === UNKNOWN || isAll(shape, 'string'))),
  )

const entryEdit = (own: Edit, key: string, item: unknown): Edit | undefined =>
  item === undefined ? setting(item, { key, value: edited(own) }, own.at) : editUnder(item, ['value'], own)

export const fromEntries: Reshaper = /* @__PURE__ */ onList(
  {
    name: 'fromEntries',
    keysItems: true,
    gives: (input) => recordOf(childOf(itemOf(input), 'value') ?? UNKNOWN),
    locate: /* @__PURE__ */ locating(([name, ...rest], items: List) =>
      inItem(positionsByKey(items, KEY, textOf, []).get(String(name)), ['value', ...rest]),
    ),
    across: (path, isBack) => moving([[[WILD, 'value'], [WILD]]], [[WILD, 'key']])(path, isBack),
    inverse: (input) => (isBareEntry(itemOf(input)) ? checkOf(entries) : undefined),
    putBack: (old, edit) => indexedListEdit(itemsIn(old), edit, KEY, toRecord, entryEdit),
  },
  toRecord,
)

/** A mapping of one entry, so that engines, lineage and the ways back treat the check on its key as any other. */
const onKey = (check: Check): Check => {
  const routes = [explicit(pathPoint(['key']), [check], 'key'), explicit(pathPoint(['value']), [], 'value')]
  const definition = define(() => ({ ...emptyPlan(entryOf(UNKNOWN), entryOf(UNKNOWN, UNKNOWN)), routes }))
  // The mapping passes any value on, so it is of whatever shape it came in.
  const gives = (entry: Shape): Shape => entryOf(childOf(entry, 'value') ?? UNKNOWN, UNKNOWN)
  return { ...nesting(definition), name: '', gives }
}

export const keys = (checkPoint: unknown): Reshaper => {
  const newKeyOf = (key: string): string | undefined => {
    const result = rekeying({ [key]: true } as never)
    return result._tag === 'Right' ? Object.keys(result.right as Bag)[0] : undefined
  }
  const locate = locating(([name, ...rest], record: Bag) => {
    const key = Object.keys(record).find((one) => newKeyOf(one) === name)
    return key === undefined ? undefined : [key, ...rest]
  })
  const rekeying: Reshaper = checkPointOf(() => {
    const each: Check = { kind: 'each', name: '', check: onKey(checkOf(checkPoint)) }
    const steps = [{ ...checkOf(entries), name: '' }, each, { ...checkOf(fromEntries), name: '' }]
    return { ...chained(steps), name: 'keys', renames: 'fixed', locate }
  })
  return rekeying
}
