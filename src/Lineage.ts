// What a mapping reads and what it fills, told from its definition alone.
import { ENTRIES, entriesOf } from './registry/registry.js'
import { isObject, snapshot } from './model/access.js'
import { allChecks } from './model/check.js'
import { definitionOf } from './model/definition.js'
import { Faulty, faultsOf } from './model/error.js'
import type { Plan } from './model/plan.js'
import { patternOf } from './model/point.js'
import { normalise } from './model/shape/path.js'
import { cellsOf, COLUMNS, diagramOf, messageDiagram, namesOf, tableOf } from './lineage/draw.js'
import { linksOf, type Guard, type Link } from './lineage/links.js'
import { acrossPlan, traceOf } from './lineage/trace.js'
import { unreadIn } from './lineage/unread.js'
import { faultsIn } from './plan/verify.js'
import type { Registry } from './Registry.js'
import { printPath } from './model/path.js'
import type { Path } from './types/error.js'
import type { AnyMapping } from './types/mapping.js'

/** What must hold for a route to run. `present` comes from a fragment whose object may be absent or null. */
export type Condition =
  | { readonly kind: 'when' }
  | { readonly kind: 'group'; readonly names: ReadonlyArray<string> }
  | { readonly kind: 'present'; readonly source: Path }
  | { readonly kind: 'match'; readonly source: Path; readonly value: string }
  | { readonly kind: 'firstOf'; readonly index: number }

/** A resolved route. In its paths `'*'` is every element, and `[]` is the whole source or target. */
export interface Route {
  /** None for a constant or an ignored field, and several for alternatives. */
  readonly sources: ReadonlyArray<Path>
  readonly checkPoints: ReadonlyArray<string>
  readonly target: Path
  readonly conditions: ReadonlyArray<Condition>
  /** What `C.annotate` says of it. */
  readonly annotations: Readonly<Record<string, unknown>>
  readonly origin: 'explicit' | 'included' | 'discovered'
  /** The routes of a `nested` one follow it. Those of a `recursive` one have been listed already. */
  readonly role: 'route' | 'constant' | 'compute' | 'ignore' | 'nested' | 'recursive' | 'before' | 'after'
  /** Its value passes through a function or an optic whose workings cannot be seen. */
  readonly opaque: boolean
}

/** How to count functions that are handed the whole source or target. */
export interface TraceOptions {
  /** By default they may read and fill any field. `'skip'` leaves them out, and follows only the paths of routes. */
  readonly opaque?: 'include' | 'skip'
}

/** The form of a table. */
export interface TableOptions {
  readonly format?: 'text' | 'markdown'
}

/** Throws `Faulty` for a mapping that cannot run. */
const planOf = (mapping: unknown): Plan => {
  const plan = definitionOf(mapping).plan()
  if (faultsIn(plan).length > 0) throw new Faulty(...faultsIn(plan))
  return plan
}

const orElse = <A>(work: () => A, instead: (why: string) => A): A => {
  try {
    return work()
  } catch (cause) {
    const messages = faultsOf(cause).map(({ message }) => message)
    return instead(`faulty mapping: ${messages.join('; ')}`)
  }
}

const orNone = <A>(work: () => ReadonlyArray<A>): ReadonlyArray<A> => orElse(work, () => [])

const conditionOf = (guard: Guard): Condition => {
  if (guard.kind === 'group') return { ...guard, names: [...guard.names] }
  return 'source' in guard ? { ...guard, source: printPath(guard.source) } : { ...guard }
}

const routeOf = ({ sources, checks, target, guards, origin, role, opaque }: Link): Route => ({
  sources: sources.map(printPath),
  checkPoints: namesOf(checks),
  target: printPath(target),
  conditions: guards.map(conditionOf),
  annotations: snapshot(allChecks(checks).reduce((all, check) => ({ ...all, ...check.annotations }), {}))(),
  origin,
  role,
  opaque,
})

/** Every route and hook of a mapping and of those inside it, as plain data. A faulty mapping has none. */
export const routes = (mapping: AnyMapping): ReadonlyArray<Route> => orNone(() => linksOf(planOf(mapping)).map(routeOf))

/** A path may come from a request. No input is nested deeper than this by default, and the work grows with its square. */
const LONGEST = 1024

const across = (back: boolean, mapping: unknown, path: unknown, options?: TraceOptions): ReadonlyArray<Path> =>
  orNone(() => {
    const [plan, pattern] = [planOf(mapping), patternOf(path)]
    if (pattern.length > LONGEST) return []
    const [near, far] = back ? [plan.target, plan.source] : [plan.source, plan.target]
    const found = acrossPlan(plan, normalise(near, pattern), traceOf(back, options?.opaque === 'skip'))
    return found.map((one) => printPath(normalise(far, one)))
  })

/**
 * The source paths that a target field is made from. `[]` among them is an opaque function that sees the whole source.
 *
 * @example
 * Lineage.sourcesOf(toIssue, 'author.name') // [['user', 'login']]
 */
export const sourcesOf = (
  mapping: AnyMapping,
  targetPath: string | Path,
  options?: TraceOptions,
): ReadonlyArray<Path> => across(true, mapping, targetPath, options)

/** The target paths that a source field may reach, those that an opaque function fills included. */
export const targetsOf = (
  mapping: AnyMapping,
  sourcePath: string | Path,
  options?: TraceOptions,
): ReadonlyArray<Path> => across(false, mapping, sourcePath, options)

/** The source fields that are certain to reach no target field, function or condition. */
export const unread = (mapping: AnyMapping, options?: TraceOptions): ReadonlyArray<Path> =>
  orNone(() => unreadIn(planOf(mapping), options?.opaque === 'skip').map(printPath))

const rowsOf = (mapping: unknown): ReadonlyArray<ReadonlyArray<string>> =>
  orElse(
    () => linksOf(planOf(mapping)).map(cellsOf),
    (why) => [['', why, '', '', '']],
  )

/** The routes of a mapping as a table. For a registry, those of all its mappings, numbered as `Registry.mappings` lists them. */
export const toTable = (subject: AnyMapping | Registry, options?: TableOptions): string =>
  orElse(
    () => {
      const isMarkdown = options?.format === 'markdown'
      if (!isObject(subject) || !(ENTRIES in subject)) return tableOf([COLUMNS, ...rowsOf(subject)], isMarkdown)
      const mappings = [...new Set(entriesOf(subject).map(({ mapping }) => mapping))]
      const rows = mappings.flatMap((mapping, index) => rowsOf(mapping).map((row) => [String(index), ...row]))
      return tableOf([['Mapping', ...COLUMNS], ...rows], isMarkdown)
    },
    (why) => why,
  )

/** The routes of a mapping as a Mermaid flowchart. An arrow is dotted where a route is opaque or conditional. */
export const toMermaid = (mapping: AnyMapping): string =>
  orElse(() => diagramOf(linksOf(planOf(mapping))), messageDiagram)
