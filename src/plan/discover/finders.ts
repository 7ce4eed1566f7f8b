// The built-in path finders. Each is a pure function from the fields of two sides to routes.
import { isLeft, map, type Either } from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import { failed, faultsOf, left, right, settled } from '../../model/error.js'
import { entryOf, memo } from '../../model/memo.js'
import { fold } from '../../model/names.js'
import { showPath, startsWith, type Path } from '../../model/path.js'
import type { Failure } from '../../types/error.js'
import { spellerOf } from './conventions.js'

export interface Field {
  readonly name: string
  readonly fields: ReadonlyArray<Field>
}

export interface Found {
  readonly from: Path
  readonly to: Path
  readonly checkPoints?: ReadonlyArray<unknown>
  /** A copy has nothing to rename, so it descends only to put check points on the routes inside. */
  readonly descend?: boolean | 'for check points'
}

export type Finder = (sides: {
  readonly source: ReadonlyArray<Field>
  readonly target: ReadonlyArray<Field> | undefined
  readonly taken?: ReadonlyArray<string>
}) => Either<Failure, ReadonlyArray<Found>>

const groupBy = <A>(items: ReadonlyArray<A>, keyOf: (item: A) => string): Map<string, Array<A>> => {
  const groups = new Map<string, Array<A>>()
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item)
  return groups
}

const byFold = /* @__PURE__ */ memo((fields: ReadonlyArray<Field>) => groupBy(fields, (field) => fold(field.name)))

type Match = readonly [path: Path, field: Field]

/** The paths of two or more steps whose folded names, joined, are `name`. */
const flattened = (fields: ReadonlyArray<Field>, name: string, deep = false): ReadonlyArray<Match> => {
  const index = byFold(fields)
  const matches: Array<Match> = deep ? (index.get(name) ?? []).map((field) => [[field.name], field]) : []
  for (let end = 1; end < name.length; end++) {
    for (const parent of index.get(name.slice(0, end)) ?? []) {
      for (const [path, field] of flattened(parent.fields, name.slice(end), true))
        matches.push([[parent.name, ...path], field])
    }
  }
  return matches
}

/** The best matches for a name: the exact one, else the folded ones, else the flattened ones. */
const matchesFor = (fields: ReadonlyArray<Field>, name: string, exactName?: string): ReadonlyArray<Match> => {
  const alike = byFold(fields).get(name) ?? []
  const same = alike.filter((field) => field.name === exactName)
  const best = same.length > 0 ? same : alike
  return best.length > 0 ? best.map((field) => [[field.name], field]) : flattened(fields, name)
}

const tie = (
  to: Path,
  rivals: ReadonlyArray<Path>,
  what: string,
): { readonly message: string; readonly code: 'ambiguous'; readonly path: Path } => ({
  code: 'ambiguous',
  message: `${rivals.slice(0, 2).map(showPath).join(' and ')} both ${what} ${showPath(to)}; route it explicitly`,
  path: to,
})

const copies = (source: ReadonlyArray<Field>): Either<never, ReadonlyArray<Found>> =>
  right(source.map(({ name }) => ({ from: [name], to: [name], descend: 'for check points' })))

export const folded: Finder = ({ source, target }) => {
  if (!target) return copies(source)
  const found: Array<Found> = []
  const ties: Array<ReturnType<typeof tie>> = []
  const names = [...byFold(source).keys()]
  /** `inner` are the fields of the source object that matched this field's parent. */
  const visit = (field: Field, parent: Path, prefix: string, inner?: ReadonlyArray<Field>): void => {
    const to = [...parent, field.name]
    const name = prefix + fold(field.name)
    const inside = inner ? matchesFor(inner, fold(field.name), field.name) : []
    const matches = inside.length > 0 ? inside : matchesFor(source, name, parent.length === 0 ? field.name : undefined)
    const [match] = matches
    if (inside.length === 0 && matches.length > 1)
      return void ties.push(
        tie(
          to,
          matches.map(([path]) => path),
          'match',
        ),
      )
    if (inside.length === 0 && match) found.push({ from: match[0], to, descend: true })
    // The name grows at each level, so this ends on a recursive target too.
    const unflattens =
      field.fields.length > 0 &&
      name !== prefix &&
      names.some(
        (key) => key !== name && (key.startsWith(name) || (key !== '' && name.startsWith(key) && parent.length < 4)),
      )
    if (unflattens) for (const child of field.fields) visit(child, to, name, match?.[1].fields)
  }
  for (const field of target) visit(field, [], '')
  return ties.length > 0 ? left(ties as unknown as Failure) : right(found)
}

/** Routes each source field to the name that `rename` gives it. Two that get one name are refused, unless another route fills it. */
const renaming =
  (rename: (name: string) => string | undefined): Finder =>
  ({ source, target, taken = [] }) => {
    const wanted = target && new Set(target.map((field) => field.name))
    const found = source.flatMap(({ name }): ReadonlyArray<Found> => {
      const to = settled(rename(name))
      return to === undefined || wanted?.has(to) === false ? [] : [{ from: [name], to: [to], descend: true }]
    })
    const byNewName = groupBy(found, ({ to }) => String(to[0]))
    for (const [name, rivals] of byNewName) {
      const sources = rivals.map(({ from }) => from)
      if (rivals.length > 1 && !taken.includes(name)) return left(tie([name], sources, 'become'))
    }
    return right([...byNewName.values()].flatMap((rivals) => (rivals.length > 1 ? [] : rivals)))
  }

export const exact: Finder = (sides) => (sides.target ? renaming((name) => name)(sides) : copies(sides.source))

export const byName = renaming

export const copyAll: Finder = ({ source, target }) =>
  target ? left('copyAll needs an open target: start with M.from, or give a record codec') : copies(source)

const spelling =
  (spell: Finder): Finder =>
  (sides) => {
    const { target } = sides
    if (!target) return spell(sides)
    // The target's names are the known ones, so it is they that are spelled in the source's convention.
    return pipe(
      spell({ source: target, target: undefined }),
      map((spelled) => spelled.map((found) => ({ ...found, from: found.to, to: found.from }))),
    )
  }

export const convention = (style: string, options?: unknown): Finder => {
  try {
    return spelling(renaming(spellerOf(style, options)))
  } catch (cause) {
    return () => failed(faultsOf(cause))
  }
}

export const combine =
  (...finders: ReadonlyArray<Finder>): Finder =>
  (sides) => {
    const { source, target } = sides
    const found: Array<Found> = []
    const present = new Set(source.map((field) => field.name))
    const guesses: Array<Found> = []
    const isFree = (to: Path): boolean => !found.some((earlier) => startsWith(to, earlier.to))
    for (const finder of finders) {
      // With an open target, a field that has been routed is not copied again.
      const unread = target
        ? source
        : source.filter(({ name }) => !found.some(({ from }) => from.length === 1 && from[0] === name))
      const result = finder({ ...sides, source: unread, target: target?.filter(({ name }) => isFree([name])) })
      if (isLeft(result)) return result
      const fresh = result.right.filter(({ to }) => isFree(to))
      // A convention names a key whether or not it is there; a later finder that does find one goes first.
      for (const one of fresh) (one.from.length === 0 || present.has(String(one.from[0])) ? found : guesses).push(one)
    }
    for (const guess of guesses) if (isFree(guess.to)) found.push(guess)
    return right(found)
  }

export const withCheckPoints =
  (...checkPoints: ReadonlyArray<unknown>) =>
  (finder: Finder): Finder =>
  (sides) =>
    pipe(
      finder(sides),
      map((all) => all.map((found) => ({ ...found, checkPoints: [...(found.checkPoints ?? []), ...checkPoints] }))),
    )
