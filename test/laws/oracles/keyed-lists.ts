// Patches of lists that are merged by the `id` of their target elements, and what they mean for the source.
import { isPlain, RECORD_KEYS, sample } from '../generator/values.js'
import { isList, merge, patchOf, REPLACED } from './patches.js'

/** The ids of the objects that a target holds in lists, or in records under those ids. No two ids are alike. */
const rowIdsIn = (value) => {
  if (typeof value !== 'object' || value === null) return []
  const parts = value instanceof Set || value instanceof Map ? [...value.entries()] : Object.entries(value)
  return parts.flatMap(([key, part]) => [
    ...(part?.id !== undefined && (isList(value) || key === part.id) ? [part.id] : []),
    ...rowIdsIn(part),
  ])
}

/** The path in a source row to one of some ids. An id in an entry of a record is that entry's, and does not identify the row. */
const pathToId = (row, ids) => {
  if (!isPlain(row)) return undefined
  if (ids.has(row.id)) return ['id']
  const [found] = Object.entries(row).flatMap(([key, part]) => {
    const path = !RECORD_KEYS.includes(key) && pathToId(part, ids)
    return path ? [[key, ...path]] : []
  })
  return found
}

const mayHoldId = ({ fields = {}, inner, members = [] }, depth = 4) =>
  'id' in fields ||
  [...Object.values(fields), ...members, ...(inner ? [inner] : [])].some(
    (kind) => depth > 0 && mayHoldId(kind, depth - 1),
  )

const valueAt = (value, path) => path.reduce((part, key) => part?.[key], value)

/** A patch that also says what its row has at a path; none if it replaces a part of that path. */
const naming = (patch, row, [key, ...rest]) => {
  if (!isPlain(patch)) return undefined
  const part = rest.length > 0 ? naming(patch[key], row[key], rest) : row[key]
  return part && { ...patch, [key]: part }
}

const kindOfItem = (kind) => kind.item ?? (kind.inner && kindOfItem(kind.inner))

/** The `lists` of `patchOf` and `merge` for a stored target; none if that has no row with an id. */
export const mergedByKey = (existing, others) => {
  const ids = new Set(rowIdsIn(existing))
  if (ids.size === 0) return undefined
  const idOf = (row) => valueAt(row, pathToId(row, ids) ?? ['no id'])
  const isKeyed = (rows) => [...rows].some(idOf)

  const holdsRows = (value) =>
    ids.has(value) ||
    ((isPlain(value) || isList(value)) && Object.values(isList(value) ? [...value] : value).some(holdsRows))

  const patchOfRow = ({ item, isReshaped }, row, dice) => {
    const path = pathToId(row, ids)
    const change = path && naming(patchOf(item, row, dice, isReshaped ? REPLACED : lists), row, path)
    if (!change) return []
    // The order of a sorted list's ties, and the repeats that it dropped, are lost. So the key that it goes by stays.
    return [isReshaped ? merge(item, row, { ...change, size: row.size }) : change]
  }

  const lists = {
    /** How many lists it has merged. */
    merged: 0,
    /** A value that a patch replaces whole held rows. Those merge in the target, which no source can say. */
    isBeyondSource: false,
    replace: (old, patch) => {
      lists.isBeyondSource ||= holdsRows(old)
      return patch
    },
    patchOf: (kind, old, dice) => {
      if (!isKeyed(old)) return REPLACED.patchOf(kind, old, dice)
      const rows = [...patchOfRow(kind, dice.pick(old), dice), sample(kind.item, dice, 2)]
      return dice.chance(0.5) ? rows : rows.toReversed()
    },
    merge: (kind, old, patch) => {
      // Stored elements that are all null do not show whether their list has keys.
      const hidesKeys = () => (kindOfItem(kind) ? mayHoldId(kindOfItem(kind)) : [...old].includes(null))
      lists.isBeyondSource ||= [...old].length > 0 && !isKeyed(old) && hidesKeys()
      if (!isKeyed(old)) return lists.replace(old, patch)
      lists.merged++
      const [rows, given] = [[...old], [...patch]]
      const partnerIn = (list, row) => list.find((one) => idOf(row) && idOf(one) === idOf(row))
      const merged = (row, change) => {
        if (change === undefined) return row
        return row && kindOfItem(kind) ? merge(kindOfItem(kind), row, change, lists) : change
      }
      const result =
        others === 'drop'
          ? given.map((change) => merged(partnerIn(rows, change), change))
          : [
              ...rows.map((row) => merged(row, partnerIn(given, row))),
              ...given.filter((change) => !partnerIn(rows, change)),
            ]
      return old instanceof Set ? new Set(result) : result
    },
  }
  return lists
}
