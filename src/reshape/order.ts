// Check points that give some or all of a list's items, in some order.
import { mismatch, Refusal, type Problem } from '../model/error.js'
import { checkChoice, checkOptions } from '../model/options.js'
import { WILD, type Path } from '../model/path.js'
import { isDate, list } from '../model/shape/shape.js'
import { itemOf } from '../plan/infer.js'
import { ARRAY, fromArguments } from '../checks/support.js'
import { edited } from '../two-way/put-back/edit.js'
import type { List } from '../types/tools.js'
import { itemsAfter, listEditOf } from './edits.js'
import { identityOf, keyPathOf, noKey, readerOf, unless } from './keys.js'
import { inItem, itemsIn, locating, moving, onList, provenBy, type Reshaper } from './traits.js'

/** The positions of the items that the result has, in its order. */
type Choose = (items: List) => ReadonlyArray<number> | Refusal

const choosing = (name: string, key: Path, choose: Choose): Reshaper => {
  const positionsIn = (items: List): ReadonlyArray<number> => {
    const positions = choose(items)
    return positions instanceof Refusal ? [] : positions
  }
  const arrange = (items: List): List | Refusal => {
    const positions = choose(items)
    return positions instanceof Refusal ? positions : positions.map((position) => items[position])
  }
  const checkPoint: Reshaper = onList(
    {
      name,
      params: { key },
      arranges: { by: key },
      gives: (input) => list(itemOf(input)),
      locate: locating(([index, ...rest], items: List) => inItem(positionsIn(items)[Number(index)], rest)),
      across: moving([[[WILD], [WILD]]], [[WILD, ...key]]),
      inverse: () => provenBy(checkPoint, { takes: [ARRAY], inPlace: true }, (items: List) => items),
      putBack: (old: List | undefined, edit) => {
        const positions = positionsIn(old ?? [])
        // A changed item goes where its key puts it, which is no reason to move it in the source.
        const wanted = arrange(itemsIn(edited(edit) as List | undefined))
        return listEditOf(old ?? [], positions, itemsAfter(edit, positions), edit, arrange, wanted)
      },
    },
    arrange,
  )
  return checkPoint
}

type Comparable = string | number | bigint | boolean

/** Keys of one kind can be compared. */
const sortOf = (key: unknown): string => {
  if (typeof key === 'bigint') return 'number'
  return typeof key === 'object' ? 'Date' : typeof key
}

const sorting = (path: Path, isDescending: boolean): Choose => {
  const keyOf = readerOf(path)
  const before = isDescending ? 1 : -1
  return (items) => {
    const problems: Array<Problem> = []
    const keys = new Array<Comparable>(items.length)
    const keyed: Array<number> = []
    const keyless: Array<number> = []
    let sort: string | undefined
    for (let index = 0; index < items.length; index++) {
      const key = keyOf(items[index])
      if (key == null) keyless.push(index)
      else if (identityOf(key) === undefined) problems.push(noKey(key, [index, ...path]))
      else if (sortOf(key) !== (sort ??= sortOf(key)))
        problems.push({ ...mismatch(`${sort}, as the first key is`, key), path: [index, ...path], lands: [] })
      else {
        keys[index] = typeof key === 'object' && isDate(key) ? key.getTime() : (key as Comparable)
        keyed.push(index)
      }
    }
    // `<` orders text by UTF-16 code units, which no locale changes, and the language makes `sort` stable.
    keyed.sort((a, b) => {
      const first = keys[a] as Comparable
      const second = keys[b] as Comparable
      if (first < second) return before
      return first > second ? -before : 0
    })
    return unless(problems, keyless.length > 0 ? keyed.concat(keyless) : keyed)
  }
}

export const sortBy = (key: unknown, options?: unknown): Reshaper =>
  fromArguments('sortBy', () => {
    const path = keyPathOf(key)
    const direction = checkChoice(checkOptions(options, ['direction'])['direction'], 'direction', ['asc', 'desc'])
    return choosing('sortBy', path, sorting(path, direction === 'desc'))
  })

const firstOfEachKey = (path: Path): Choose => {
  const keyOf = readerOf(path)
  return (items) => {
    const problems: Array<Problem> = []
    const seen = new Set<unknown>()
    const positions: Array<number> = []
    for (let index = 0; index < items.length; index++) {
      const key = keyOf(items[index])
      const identity = identityOf(key)
      if (identity === undefined) problems.push(noKey(key, [index, ...path]))
      else if (seen.size < seen.add(identity).size) positions.push(index)
    }
    return unless(problems, positions)
  }
}

export const uniqueBy = (key: unknown): Reshaper =>
  fromArguments('uniqueBy', () => {
    const path = keyPathOf(key)
    return choosing('uniqueBy', path, firstOfEachKey(path))
  })
