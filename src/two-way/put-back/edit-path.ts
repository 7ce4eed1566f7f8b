// Between the edit of a value and the edit of a part of it.
import { isArray, isObject, isPlain, readPath, readMember } from '../../model/access.js'
import { partOf, shapeOfPart } from '../equal.js'
import { indexOf, WILD, type Pattern } from '../../model/path.js'
import { outline, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { derivedDiff } from './diff.js'
import { edited, inParts, mapItems, ofFields, ofItems, type Edit } from './edit.js'

/** What an edit does to the value that a path reads, which has the shape `shape`. */
export const editAt = (edit: Edit | undefined, path: Pattern, shape: Shape): Edit | undefined => {
  const key = path[0]
  if (!edit || key === undefined) return edit
  const rest = path.slice(1)
  const read = (value: unknown): unknown => readPath(value, path, readMember)
  if (edit.kind === 'fields' && key !== WILD)
    return editAt(edit.fields.get(isArray(edit.was) ? indexOf(key) : String(key)), rest, shape)
  if (edit.kind !== 'list' || key !== WILD) return derivedDiff(shape, read(edit.was), read(edited(edit)), edit.at)
  const inner = shapeOfPart(outline(shape), WILD) ?? UNKNOWN
  const items = mapItems(edit.items, (own) => editAt(own, rest, inner))
  return ofItems(read(edit.was), edit.at, items)
}

/** An edit that leaves the part at a path alone. */
export const apartFrom = (edit: Edit | undefined, [key, ...rest]: Pattern): Edit | undefined => {
  if (!edit || key === undefined) return undefined
  const inner = (step: unknown, own: Edit | undefined): Edit | undefined =>
    key === WILD || String(key) === String(step) ? apartFrom(own, rest) : own
  if (edit.kind === 'set') return edit
  if (edit.kind === 'fields')
    return ofFields(
      edit.was,
      edit.at,
      Array.from(edit.fields, ([step, own]) => [step, inner(step, own)]),
    )
  return ofItems(
    edit.was,
    edit.at,
    edit.items.map((item, index) => ({ ...item, edit: inner(index, item.edit) })),
  )
}

/** The edit of `whole` that makes an edit to the value that a path reads from it. */
export const editUnder = (whole: unknown, path: Pattern, edit: Edit | undefined): Edit | undefined => {
  const key = path[0]
  if (!edit || key === undefined) return edit
  const rest = path.slice(1)
  const { at } = edit
  if (key !== WILD) {
    const step = isArray(whole) ? (indexOf(key) ?? key) : isObject(whole) ? String(key) : key
    return ofFields(whole, at, [[step, editUnder(partOf(whole, key), rest, edit)]])
  }
  const parts = inParts(edit)
  if (isPlain(whole)) {
    // A record's values can be edited where they are. An item that is new, or has moved, has no key to go under.
    const keys = Object.keys(whole)
    if (parts.kind !== 'list' || parts.items.length !== keys.length) return undefined
    if (parts.items.some(({ origin }, index) => origin !== index)) return undefined
    return ofFields(
      whole,
      at,
      keys.map((name, index) => [name, editUnder(partOf(whole, name), rest, parts.items[index]?.edit)]),
    )
  }
  if (parts.kind !== 'list') return parts.kind === 'set' ? { ...parts, was: whole } : undefined
  const items = mapItems(parts.items, (own, origin) => editUnder(partOf(whole, origin), rest, own))
  return ofItems(whole, at, items)
}
