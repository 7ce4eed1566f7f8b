// Edits, and where hidden data must be after one. An edit is made to the source, where each object's identity is known,
// and reaches `putBack` as the result of that edited source.
import { memberOf } from '../generator/kinds.js'
import { isPlain, RECORD_KEYS, sample } from '../generator/values.js'
import { keptIn, secretsIn } from './markers.js'

const without = (object, key) => Object.fromEntries(Object.entries(object).filter(([other]) => other !== key))

const editField = (fields, canGo, old, dice, isShown) => {
  const key = dice.pick(Object.keys(fields).filter((name) => !fields[name].isFixed))
  if (key === undefined) return old
  if (!Object.hasOwn(old, key)) return { ...old, [key]: sample(fields[key], dice, 2) }
  if (canGo(key) && dice.chance(0.25)) return without(old, key)
  return { ...old, [key]: edit(fields[key], old[key], dice, isShown) }
}

/** Two rows trade one field. Each keeps another that the target shows, or nothing would tell this from a move. */
const trade = ({ fields = {} }, rows, dice, isShown) => {
  const [first, second] = rows
  // JSON text with hidden keys is an object, and trading two of those looks like editing each where it is.
  const isLabel = (key) =>
    [first, second].every(
      (row) => typeof row[key] === 'string' && keptIn(row[key]).some(isShown) && secretsIn(row[key]).length === 0,
    )
  const labels = isPlain(first) && isPlain(second) ? Object.keys(first).filter(isLabel) : []
  if (labels.length < 2) return rows.toReversed()
  const key = dice.pick(labels.filter((label) => label !== 'id' && !fields[label]?.isFixed))
  return [{ ...first, [key]: second[key] }, { ...second, [key]: first[key] }, ...rows.slice(2)]
}

const editList = ({ item, least }, rows, dice, isShown) => {
  const index = dice.below(rows.length)
  const add = () => rows.toSpliced(dice.below(rows.length + 1), 0, sample(item, dice, 3))
  const change = () => rows.with(index, edit(item, rows[index], dice, isShown))
  const remove = () => (rows.length > least ? rows.toSpliced(index, 1) : change())
  const move = () => [...rows.slice(1), rows[0]]
  if (rows.length === 0) return add()
  return dice.pick([add, change, change, change, remove, move, () => trade(item, rows, dice, isShown)])()
}

const editors = {
  leaf: (kind, _, dice) => sample(kind, dice),
  object: ({ fields, optional }, ...rest) => editField(fields, (key) => Object.hasOwn(optional, key), ...rest),
  list: editList,
  record: ({ value }, old, dice, isShown) => {
    const keys = [...Object.keys(old), dice.pick(RECORD_KEYS)]
    return editField(Object.fromEntries(keys.map((key) => [key, value])), () => true, old, dice, isShown)
  },
  nullable: (kind, old, dice, isShown) =>
    old === null || dice.chance(0.2) ? sample(kind, dice, 2) : edit(kind.inner, old, dice, isShown),
  tagged: (kind, old, dice, isShown) =>
    dice.chance(0.2) ? sample(kind, dice, 2) : edit(memberOf(kind, old), old, dice, isShown),
}

/** The value with one change. `isShown` says whether a marker reaches the target. */
export const edit = (kind, old, dice, isShown) => editors[kind.form](kind, old, dice, isShown)

/** Each secret with the object that holds it. `isKnown` is false below a row that nothing in the target identifies. */
const holdersIn = (value, identifies, isKnown = true) => {
  if (Array.isArray(value))
    return value.flatMap((row) => holdersIn(row, identifies, isKnown && keptIn(row).some(identifies)))
  if (!isPlain(value)) return []
  return Object.values(value).flatMap((field) =>
    typeof field === 'string'
      ? secretsIn(field).map((secret) => ({ secret, holder: value, isKnown }))
      : holdersIn(field, identifies, isKnown),
  )
}

/**
 * What became of the original's hidden data in `result`, given the source that the edit meant.
 * Gives the number of secrets that had to stay, and the first that was mishandled.
 */
export const hiddenData = (original, meant, result, isShown) => {
  const had = new Map(holdersIn(original, isShown).map(({ secret, holder }) => [secret, holder]))
  const looksOf = (holder) => keptIn(holder).filter(isShown).sort().join()
  const looks = new Set([...had.values()].map(looksOf))
  // Two rows that have traded all that they show have moved, for all that anyone can see.
  const isDisguised = ({ secret, holder }) => looksOf(holder) !== looksOf(had.get(secret)) && looks.has(looksOf(holder))
  const staying = holdersIn(meant, isShown).filter((one) => one.isKnown && had.has(one.secret) && !isDisguised(one))
  const found = holdersIn(result, isShown).filter(({ secret }) => had.has(secret))
  const holdersOf = (secret) => found.filter((one) => one.secret === secret).map(({ holder }) => holder)
  const problems = [
    ...found.map(({ secret, holder }) => {
      if (holdersOf(secret).length > 1) return `${secret} is there twice`
      const { id } = had.get(secret)
      return (
        id !== undefined &&
        isShown(id) &&
        holder.id !== id &&
        isRow(original, had.get(secret)) &&
        `${secret} is in a row with another id`
      )
    }),
    ...staying.map(({ secret, holder }) => {
      const [now] = holdersOf(secret)
      if (now === undefined) return `${secret} is gone`
      return keptIn(holder).some((marker) => isShown(marker) && !keptIn(now).includes(marker)) && `${secret} has moved`
    }),
  ]
  return { staying: staying.length, problem: problems.find(Boolean) }
}

const isRow = (value, object) =>
  (Array.isArray(value) && value.includes(object)) ||
  ((Array.isArray(value) || isPlain(value)) && Object.values(value).some((part) => isRow(part, object)))
