// Reads URLSearchParams, FormData and Headers into the plain object that a codec expects. The codec's shape decides which
// fields are lists, so a key means the same however often it comes.
import * as t from 'io-ts'
import { writeKey, type Bag } from '../access.js'
import { containerKindOf } from '../container.js'
import { Refusal, type Problem } from '../error.js'
import { entryOf } from '../memo.js'
import { indexOf, type Path } from '../path.js'
import { validateBy } from './from-decode.js'
import { shapeOf, withShape } from './of.js'
import { childOf, fieldsOf, isList } from './path.js'
import { literal, membersOf, present, solid, union, UNKNOWN, type Shape } from './shape.js'
import { tagsOf } from './tag.js'
import { around } from './wrapper.js'

/** One name and value of a form. `name` is what is left of it on the way down: `[b].c` below `a`. */
interface Entry {
  readonly name: string
  readonly value: unknown
}

interface Unpacking {
  readonly isHeaders: boolean
  readonly problems: Array<Problem>
}

const DEEPEST = 32

/** What a value may be on the wire, with wrappers looked through. */
const wireMembersOf = (shape: Shape): ReadonlyArray<Shape> =>
  membersOf(present(shape)).flatMap((member) => {
    const found = solid(member)
    if (found.kind === 'refined') return wireMembersOf(found.base)
    if (found.kind !== 'custom') return [found]
    return wireMembersOf(found.inner?.shape ?? found.wire ?? UNKNOWN)
  })

/** The first step of a name, and the rest. A key that is declared with a dot or bracket in it is not taken apart. */
const stepOf = (name: string, isTop: boolean, declared: ReadonlyMap<string, string>): readonly [string, string] => {
  if (!isTop && name.startsWith('[') && name.includes(']')) {
    const end = name.indexOf(']')
    return [name.slice(1, end), name.slice(end + 1)]
  }
  const text = !isTop && name.startsWith('.') ? name.slice(1) : name
  const end = declared.has(text) ? -1 : text.slice(1).search(/[.[]/)
  return end < 0 ? [text, ''] : [text.slice(0, end + 1), text.slice(end + 1)]
}

const grouped = (
  entries: ReadonlyArray<Entry>,
  shape: Shape,
  path: Path,
  { isHeaders }: Unpacking,
): Map<string, Array<Entry>> => {
  // Headers give their names in lower case.
  const declared = new Map(fieldsOf(shape).map(({ key }) => [isHeaders ? key.toLowerCase() : key, key]))
  const groups = new Map<string, Array<Entry>>()
  for (const { name, value } of entries) {
    const [step, rest] = stepOf(name, path.length === 0, declared)
    entryOf(groups, declared.get(step) ?? step, () => []).push({ name: rest, value })
  }
  return groups
}

const refused = (problem: Problem, { problems }: Unpacking): undefined => void problems.push(problem)

/** Headers join the values of a repeated name by commas. Those inside quotes are text, and so are those of a cookie. */
const itemsIn = ({ value }: Entry, path: Path, { isHeaders }: Unpacking): ReadonlyArray<unknown> => {
  if (!isHeaders || String(path[0]).toLowerCase() === 'set-cookie') return [value]
  return (String(value).match(/(?:"(?:[^"\\]|\\.)*"?|[^,"])+/g) ?? []).map((item) => item.trim()).filter(Boolean)
}

const isItem = ({ name }: Entry): boolean => name === '' || name === '[]'

const listFrom = (entries: ReadonlyArray<Entry>, shape: Shape, path: Path, unpacking: Unpacking): unknown => {
  if (entries.every(isItem)) return entries.flatMap((entry) => itemsIn(entry, path, unpacking))
  const groups = grouped(entries, shape, path, unpacking)
  if ([...groups.keys()].some((key) => (indexOf(key) ?? Infinity) >= groups.size)) {
    return refused(
      { code: 'invalid_value', message: 'must number all of its items from 0 without a gap, or none', path },
      unpacking,
    )
  }
  return Array.from({ length: groups.size }, (_, index) =>
    valueFrom(groups.get(String(index)) ?? [], childOf(shape, index) ?? UNKNOWN, [...path, index], unpacking),
  )
}

/** The member of a tagged union that a form names. Any other shape stays as it is. */
const memberNamed = (shape: Shape, groups: ReadonlyMap<string, ReadonlyArray<Entry>>): Shape => {
  const members = membersOf(shape)
  const [tag] = members.length > 1 ? tagsOf(members, 'wire') : []
  return (tag && members[tag.positions.get(groups.get(tag.key)?.[0]?.value) ?? -1]) ?? shape
}

const objectFrom = (entries: ReadonlyArray<Entry>, shape: Shape, path: Path, unpacking: Unpacking): Bag => {
  const object: Bag = {}
  const groups = grouped(entries, shape, path, unpacking)
  const member = memberNamed(shape, groups)
  for (const [key, own] of groups) {
    const child = childOf(member, key)
    // An undeclared key is kept only for `M.strict` to see.
    writeKey(object, key, child ? valueFrom(own, child, [...path, key], unpacking) : own[0]?.value)
  }
  return object
}

const valueFrom = (entries: ReadonlyArray<Entry>, field: Shape, path: Path, unpacking: Unpacking): unknown => {
  if (path.length > DEEPEST)
    return refused({ code: 'too_deep', message: `is nested deeper than ${DEEPEST} levels`, path }, unpacking)
  const members = wireMembersOf(field)
  const lists = members.filter(isList)
  const [first, second] = entries
  if (first?.name === '' && !second && (lists.length === 0 || lists.length < members.length)) return first.value
  const looksListed = entries.every((entry) => isItem(entry) || /^[.[]\d/.test(entry.name))
  if (lists.length > 0 && (looksListed || lists.length === members.length))
    return listFrom(entries, union(lists), path, unpacking)
  if (!entries.some(isItem)) return objectFrom(entries, union(members), path, unpacking)
  // The name asks for a list, and the codec says whether it may have one.
  if (entries.every(({ name }) => name === '[]')) return entries.map(({ value }) => value)
  return refused({ code: 'duplicate_key', message: 'is given more than once, but is not a list', path }, unpacking)
}

/** A form as a plain object, or a `Refusal`. Any other value is left for the codec to judge. */
const unpack = (input: unknown, shape: Shape): unknown => {
  const kind = containerKindOf(input)
  if (kind !== 'URLSearchParams' && kind !== 'FormData' && kind !== 'Headers') return input
  const unpacking: Unpacking = { isHeaders: kind === 'Headers', problems: [] }
  const entries = Array.from(input as Iterable<readonly [string, unknown]>, ([name, value]) => ({ name, value }))
  const object = objectFrom(entries, union(wireMembersOf(shape)), [], unpacking)
  return unpacking.problems.length > 0 ? new Refusal(...unpacking.problems.slice(0, 10_000)) : object
}

export const form = (fields: t.Mixed): t.Mixed => {
  const name = `Form<${fields.name}>`
  const unpacked = validateBy(name, (input) => unpack(input, shapeOf(fields)))
  const validate: t.Validate<unknown, unknown> = (input, context) => {
    const object = unpacked(input, context)
    return object._tag === 'Right' ? fields.validate(object.right, context) : object
  }
  const codec = new t.Type(name, fields.is, validate, fields.encode)
  return withShape(codec, () => around(codec, { shape: shapeOf(fields), absent: literal(), unpack }))
}
