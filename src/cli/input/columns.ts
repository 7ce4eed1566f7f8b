// Holds a header against the columns that a mapping reads, before any row is read.
import { distance, suggest } from '../../model/names.js'
import { quoted, stop } from '../stop.js'
import { isBlank, widthOf, type Cells } from './cells.js'
import { loosely } from './header.js'

/** What a mapping asks of a header. */
export interface Wanted {
  readonly names: ReadonlyArray<string>
  /** The header must have one name of each of these lists. */
  readonly required: ReadonlyArray<ReadonlyArray<string>>
  /** The names that the source declares as objects, which no cell is. */
  readonly objects?: ReadonlyArray<string>
  /** It may read columns that it does not name. */
  readonly readsOthers: boolean
}

/** The key of each column in a row's object, or `null` for one that is left out. */
export type Keys = ReadonlyArray<string | null>

export interface Matching {
  /** The file and line, for messages. */
  readonly place: string
  readonly repeated: 'first' | 'last' | undefined
}

/** The mapping's own spelling of each name, where it has one. A column that is spelled just so comes first. */
const spelled = (names: Cells, wanted: Wanted): ReadonlyArray<string> => {
  const unmet = new Map(wanted.names.filter((name) => !names.includes(name)).map((name) => [loosely(name), name]))
  return names.map((name) => (wanted.names.includes(name) ? name : (unmet.get(loosely(name)) ?? name.trim())))
}

const repeats = (names: ReadonlyArray<string>, wanted: Wanted): ReadonlyArray<string> =>
  names.flatMap((name, index) => {
    const first = names.indexOf(name)
    if (first === index || !(wanted.readsOthers || wanted.names.includes(name))) return []
    const which = `columns ${first + 1} and ${index + 1} are both named ${quoted(name)}`
    return `${which}; rename one, or pass --repeated first or --repeated last`
  })

const missing = (alternatives: ReadonlyArray<string>, spare: ReadonlyArray<string>): string => {
  const [name = ''] = alternatives
  const dotted = spare.find((other) => other.startsWith(`${name}.`))
  const advice = dotted
    ? `; in a path, write ${quoted(dotted)} as ${dotted.replaceAll('.', '\\.')}`
    : suggest(name, spare)
  return `there is no column ${alternatives.map(quoted).join(' or ')}${advice}`
}

/** One edit apart, and not a numbered neighbour such as `address1` beside `address2`. */
export const isSlip = (name: string, other: string): boolean =>
  name.length > 3 &&
  distance(loosely(name), loosely(other)) === 1 &&
  name.replace(/\d/g, '') !== other.replace(/\d/g, '')

/** An optional column may be missing, but if it is mistyped its values would be lost without a word. */
const slips = (absent: ReadonlyArray<string>, spare: ReadonlyArray<string>): ReadonlyArray<string> =>
  absent.flatMap((name) => {
    const near = spare.find((other) => isSlip(name, other))
    const advice = 'If that is another column, declare it too.'
    return near === undefined ? [] : `there is no column ${quoted(name)}; did you mean ${quoted(near)}? ${advice}`
  })

/** A column such as `address.zip` does not nest. If the object is optional, its values would be lost without a word. */
const nested = (objects: ReadonlyArray<string>, spare: ReadonlyArray<string>): ReadonlyArray<string> =>
  objects.flatMap((name) => {
    const dotted = spare.find((other) => other.startsWith(`${name}.`))
    if (dotted === undefined) return []
    const advice = `declare it by its whole name, and in a path write ${dotted.replaceAll('.', '\\.')}`
    return `the column ${quoted(dotted)} does not fill the object ${quoted(name)}; ${advice}`
  })

export const keysOfHeader = (cells: Cells, wanted: Wanted, { place, repeated }: Matching): Keys => {
  const given = cells.slice(0, widthOf(cells)).map((cell, index) => (isBlank(cell) ? `column ${index + 1}` : cell))
  const names = spelled(given, wanted)
  const spare = names.filter((name) => !wanted.names.includes(name))
  const unmet = wanted.required.filter((alternatives) => !alternatives.some((name) => names.includes(name)))
  const absent = wanted.names.filter((name) => !names.includes(name) && !unmet.flat().includes(name))
  const faults = [
    ...unmet.map((alternatives) => missing(alternatives, spare)),
    ...slips(absent, spare),
    ...nested(
      absent.filter((name) => wanted.objects?.includes(name)),
      spare,
    ),
    ...(repeated ? [] : repeats(names, wanted)),
  ]
  if (unmet.length > 0 && spare.length === names.length) {
    faults.push('if this line is not the header, or is split wrongly, pass --header-line, --header or --delimiter')
  }
  if (faults.length > 0) stop([...new Set(faults)].map((fault) => `${place}: ${fault}`).join('\n'))
  const chosen = (name: string): number => (repeated === 'last' ? names.lastIndexOf(name) : names.indexOf(name))
  return names.map((name, index) => (chosen(name) === index ? name : null))
}
