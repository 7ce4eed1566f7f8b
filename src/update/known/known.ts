// What is known of a value as it was before a patch. Parts are worked out when they are asked for.
import { isArray, isObject, isPlain, isRecord, readKey, readMember } from '../../model/access.js'
import { entryOf } from '../../model/memo.js'
import { WILD, type Key, type Path, type Pattern } from '../../model/path.js'
import { UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { declaresParts, partShapeOf, shapeOfObject } from '../objects.js'

/**
 * Whether a value may have been another that maps alike: `' a '`, where `C.trim` has left `'a'`. One that has only
 * been through an `after` hook is less in doubt, since an update takes the stored target for what such a hook is given.
 */
export type Tidied = boolean | 'by a hook'

/** A value that is at hand, as far as its shape declares it. */
export class Held {
  constructor(
    readonly value: unknown,
    readonly shape: Shape,
    readonly isTidied: Tidied = false,
  ) {}
}

/** The elements of a long list are asked for in turn. To keep them all would only give the garbage collector work. */
const REMEMBERED = 64

/** An object or list that is known by its parts. */
export class Pieced {
  private parts: Map<string, Known> | undefined = undefined

  constructor(
    private readonly find: (key: Key) => Known,
    /** For a list or record: all its keys, if they are known. */
    readonly keys: ReadonlyArray<Key> | undefined = undefined,
    /** It was there, and not null. */
    readonly isThere = true,
  ) {}

  part(key: Key): Known {
    this.parts ??= new Map()
    if (this.parts.size >= REMEMBERED && this.keys) this.parts.clear()
    return entryOf(this.parts, String(key), () => this.find(key))
  }
}

export const LOST = 'lost'

/** A value that is lost, since a hook has made another of it. A guess at it can still be checked. */
export class Moved extends Pieced {
  constructor(readonly mayHaveBeen: (guess: unknown) => boolean) {
    super(() => LOST, undefined, false)
  }
}

export type Known = Held | Pieced | typeof LOST

export const ABSENCE: Held = /* @__PURE__ */ new Held(undefined, UNKNOWN)

export const isNothing = (known: Known): known is Held & { readonly value: null | undefined } =>
  known instanceof Held && known.value == null

export const isThere = (known: Known): boolean =>
  known instanceof Held ? known.value != null : known !== LOST && known.isThere

export const partOf = (known: Known, key: Key): Known => {
  if (known === LOST) return LOST
  if (known instanceof Pieced) return known.part(key)
  const { value, shape, isTidied } = known
  // A null parent may stand for fields that were null, and not absent.
  if (!isObject(value)) return value === null || isTidied ? new Held(undefined, UNKNOWN, true) : ABSENCE
  const own = partShapeOf(shape, key)
  return own ? new Held((isPlain(value) ? readKey : readMember)(value, key), own, isTidied) : LOST
}

/** The old element in a slot. */
export const elementIn = (list: Known, slot: { readonly from: number | undefined } | undefined): Known => {
  if (!slot) return LOST
  return slot.from === undefined ? ABSENCE : partOf(list, slot.from)
}

/** All the keys of a list or record. An object with declared fields may have had more than those. */
export const keysIn = (known: Known): ReadonlyArray<Key> | undefined => {
  if (!(known instanceof Held)) return known === LOST ? undefined : known.keys
  const { value, shape } = known
  if (isArray(value)) return [...value.keys()]
  if (!isRecord(value)) return value == null ? [] : undefined
  return isPlain(value) && (!declaresParts(shape) || shapeOfObject(shape).kind === 'dict')
    ? Object.keys(value)
    : undefined
}

/** What an object of a patch merges into. It takes the place of a list, a text, or an instance that no codec describes. */
export const underObject = (known: Known): Known => {
  if (!(known instanceof Held)) return typeof keysIn(known)?.[0] === 'number' ? ABSENCE : known
  const { value, shape } = known
  return value == null || isPlain(value) || (isRecord(value) && declaresParts(shape)) ? known : ABSENCE
}

/** A list or record with the same keys, and each part changed. */
export const withEachPart = (known: Known, change: (part: Known) => Known): Known => {
  if (known === LOST || isNothing(known)) return known
  return new Pieced((key) => change(partOf(known, key)), keysIn(known), isThere(known))
}

/** What a path read. Each wildcard gives a list, as it does in a value. */
export const knownAt = (root: Known, path: Pattern): Known => {
  let known = root
  for (let at = 0; at < path.length; at++) {
    const key = path[at] as Pattern[number]
    if (key === WILD) return withEachPart(known, (item) => knownAt(item, path.slice(at + 1)))
    known = partOf(known, key)
  }
  return known
}

/** All its parts are marked already. Each level of a recursive mapping would mark them once more. */
class AllTidied extends Pieced {
  constructor(
    known: Pieced,
    readonly how: Tidied,
  ) {
    super((key) => tidied(known.part(key), how), known.keys, known.isThere)
  }
}

export const tidied = (known: Known, how: Tidied = true): Known => {
  if (known instanceof Held) return new Held(known.value, known.shape, known.isTidied === true || how)
  const isMarked = known instanceof AllTidied && (known.how === true || known.how === how)
  return known === LOST || known instanceof Moved || isMarked ? known : new AllTidied(known, how)
}

/** The same, with the parts at some paths lost. `instead` gives what is left of each. */
export const without = (
  known: Known,
  paths: ReadonlyArray<Pattern>,
  instead: (part: Known, path: Path) => Known = () => LOST,
  at: Path = [],
): Known => {
  if (paths.length === 0 || known === LOST) return known
  if (paths.some((path) => path.length === 0)) return instead(known, at)
  if (isNothing(known)) return known
  const tails = new Map<string | typeof WILD, Array<Pattern>>()
  for (const [head, ...tail] of paths) entryOf(tails, head === WILD ? head : String(head), () => []).push(tail)
  const below = (key: Key): ReadonlyArray<Pattern> => [...(tails.get(WILD) ?? []), ...(tails.get(String(key)) ?? [])]
  return new Pieced(
    (key) => without(partOf(known, key), below(key), instead, [...at, key]),
    keysIn(known),
    isThere(known),
  )
}

/** All that several accounts of one value tell between them. */
export const together = (accounts: ReadonlyArray<Known>): Known => {
  const telling = accounts.filter((known) => known !== LOST)
  if (telling.length < 2) return telling[0] ?? LOST
  const wholes = telling.filter(
    (known): known is Held => known instanceof Held && !(isObject(known.value) && declaresParts(known.shape)),
  )
  const exact = wholes.find((known) => !known.isTidied)
  if (exact) return exact
  const objects = telling.filter((known) => !wholes.includes(known as Held))
  if (wholes[0] && !objects.some(isThere)) return wholes[0]
  const keys = objects.map(keysIn).find(Boolean)
  return new Pieced((key) => together(telling.map((known) => partOf(known, key))), keys, objects.some(isThere))
}
