// A field that was not edited may change with the source only if it follows from what was edited.
import { entryOf, memo, once } from '../../model/memo.js'
import { overlaps, showPath, WILD, type Path, type Pattern } from '../../model/path.js'
import type { Plan } from '../../model/plan.js'
import { sourceOf } from '../../plan/trace.js'
import { itemsOf } from '../equal.js'
import { passagesTo } from '../writable.js'
import type { Edit } from './edit.js'

/**
 * The keys of the fields that may follow from anything, such as computed ones; `undefined` stands for the whole target.
 * Keys and not paths, so that they hold at every level of a recursion.
 */
export const derivedKeysOf: (plan: Plan) => ReadonlySet<unknown> = /* @__PURE__ */ memo(
  (plan: Plan) =>
    new Set(
      passagesTo(plan, [])
        .filter((one) => one.obstacle || one.isTrusted || one.isSorted || one.isIndex || one.isDependent)
        .map(({ target }) => target.findLast((key) => typeof key === 'string')),
    ),
)

const inAnyRow = (path: Path): Pattern => path.map((key) => (typeof key === 'number' ? WILD : key))

/** The places that an edit changes, one for all the rows of a list. */
const placesOf = (changes: Edit): ReadonlyArray<Path> => {
  const places = new Map<string, Path>()
  const note = (path: Path): void => void entryOf(places, showPath(inAnyRow(path)), () => path)
  const visit = (edit: Edit | undefined): void => {
    if (edit?.kind === 'set') note(edit.at)
    if (edit?.kind === 'fields') edit.fields.forEach(visit)
    if (edit?.kind !== 'list') return
    const moved = edit.items.findIndex(({ origin }, index) => origin !== index)
    if (edit.items.length !== itemsOf(edit.was)?.length) note(edit.at)
    else if (moved >= 0) note([...edit.at, moved])
    for (const item of edit.items) visit(item.edit)
  }
  visit(changes)
  return [...places.values()]
}

/** What a place of the target shows, and by which route. */
interface View {
  readonly place: Pattern
  readonly sources: ReadonlyArray<Pattern>
  readonly route: string | undefined
}

/** Tells whether another route shows, at a place that was edited, what the target shows at a path. */
export const followerTest = (
  plan: Plan,
  changes: Edit,
  documents: ReadonlyArray<unknown>,
): ((path: Path) => boolean) => {
  const viewAt = (path: Path): View => {
    const destinations = passagesTo(plan, path).filter((one) => one.isDestination && one.target.length <= path.length)
    const [innermost] = destinations.sort((a, b) => b.target.length - a.target.length)
    return {
      place: inAnyRow(path),
      sources: documents.map((document) => inAnyRow(sourceOf(plan, path, document))),
      route: innermost && showPath(innermost.target),
    }
  }
  const editedViews = once(() => placesOf(changes).map((path) => once(() => viewAt(path))))
  const followers = new Set<string>()
  return (path) => {
    const name = showPath(inAnyRow(path))
    if (followers.has(name)) return true
    const { place, sources, route } = viewAt(path)
    // That a row has moved, or another is new, is no reason for a field in it to change.
    const showsTheSame = (other: View): boolean =>
      !overlaps(other.place, place) &&
      (route === undefined || other.route !== route) &&
      other.sources.some((one) => sources.some((own) => overlaps(one, own)))
    if (editedViews().some((view) => showsTheSame(view()))) followers.add(name)
    return followers.has(name)
  }
}
