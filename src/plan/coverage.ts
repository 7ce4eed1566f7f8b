// Rule 8: every target field is accounted for.
import { fault, type MappingError } from '../model/error.js'
import { WILD, type Pattern, type Segment } from '../model/path.js'
import { childOf, fieldsOf } from '../model/shape/path.js'
import { admits, isSimple, membersOf, outline, present, UNKNOWN, type Shape } from '../model/shape/shape.js'
import { childKey, isAlways, nameOf, type Branch } from './tree.js'

/** The keys of a container that must each have a route. */
const keysToFill = (shape: Shape, branch: Branch): ReadonlyArray<Segment> => {
  const found = outline(shape)
  if (found.kind === 'tuple' && !branch.children.has(WILD)) return found.items.map((_, index) => index)
  const declared = fieldsOf(shape).map((field) => field.key)
  return declared.length > 0 ? declared : [...branch.children.keys()]
}

/** `hint` says why a finder left a field out, if it knows. With `onlyCertain`, a gap counts only if no run could get past it. */
export const gapsIn = (
  root: Branch,
  target: Shape,
  hint: (path: Pattern) => string | undefined,
  onlyCertain: boolean,
): ReadonlyArray<MappingError> => {
  // `spare`: this value, or an object around it, may be left out.
  const gaps = (
    branch: Branch | undefined,
    shape: Shape,
    path: Pattern,
    spare: boolean,
  ): ReadonlyArray<MappingError> => {
    const name = nameOf(path)
    const optional = admits(shape, undefined)
    const gap = (message: string): ReadonlyArray<MappingError> => [fault(message, path)]
    const unrouted = (): ReadonlyArray<MappingError> =>
      gap(`no route to ${name}${hint(path) ?? ''}; add a route${optional ? ', or name it in M.ignore' : ''}`)
    if (!branch) return onlyCertain && optional ? [] : unrouted()
    // A route that brings only unlisted keys fills no field.
    const routes = branch.routes.filter((route) => !route.checks[0]?.givesRest)
    const always = routes.find(isAlways)
    if (always?.role === 'ignore' && branch.children.size === 0 && !optional) {
      return gap(`${name} is required, so it cannot be ignored; add a route or a constant`)
    }
    if (always || (routes.length > 0 && (optional || spare || onlyCertain))) return []
    if (routes.length > 0 && branch.children.size === 0) {
      return gap(`${name} is required, but all its routes are conditional; add one that always runs`)
    }
    const members = membersOf(present(shape)).filter((member) => {
      const found = outline(member)
      return !isSimple(found) || childOf(found, '') !== undefined
    })
    const inner = path.length > 0 && (spare || optional || admits(shape, null))
    const options = members.map((member) =>
      keysToFill(member, branch).flatMap((key) =>
        gaps(branch.children.get(childKey(key)), childOf(member, key) ?? UNKNOWN, [...path, key], inner),
      ),
    )
    // A union is covered when one of its members is.
    return options.sort((a, b) => a.length - b.length)[0] ?? unrouted()
  }
  return gaps(root, target, [], false)
}
