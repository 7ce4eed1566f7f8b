// The functions of `Lineage`, untyped. None throws: a faulty mapping or a bad argument has no lineage.
import { ENTRIES, entriesOf } from '../registry/registry.js'
import { isObject, snapshot } from '../model/access.js'
import { allChecks } from '../model/check.js'
import { definitionOf } from '../model/definition.js'
import { Faulty, faultsOf } from '../model/error.js'
import { checkChoice, checkOptions } from '../model/options.js'
import type { Plan } from '../model/plan.js'
import { patternOf } from '../model/point.js'
import { normalise } from '../model/shape/path.js'
import { cellsOf, COLUMNS, diagramOf, messageDiagram, namesOf, tableOf } from './draw.js'
import { linksOf, type Guard, type Link } from './links.js'
import { acrossPlan, traceOf } from './trace.js'
import { unreadIn } from './unread.js'
import { faultsIn } from '../plan/verify.js'
import { printPath } from '../model/path.js'
import type { Path } from '../types/error.js'
import type { Condition, Route } from '../types/lineage.js'

/** Throws `Faulty` for a mapping that cannot run. */
const planOf = (mapping: unknown): Plan => {
  const plan = definitionOf(mapping).plan()
  if (faultsIn(plan).length > 0) throw new Faulty(...faultsIn(plan))
  return plan
}

const unlessFaulty = <A>(work: () => A, instead: (why: string) => A): A => {
  try {
    return work()
  } catch (cause) {
    // Text has no place for a cause, so the stack is written out.
    if (cause instanceof Error) return instead(`faulty mapping, or a bug in routelens: ${cause.stack}`)
    const messages = faultsOf(cause).map(({ message }) => message)
    return instead(`faulty mapping: ${messages.join('; ')}`)
  }
}

const orNone = <A>(work: () => ReadonlyArray<A>): ReadonlyArray<A> => unlessFaulty(work, () => [])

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

export const routes = (mapping: unknown): ReadonlyArray<Route> => orNone(() => linksOf(planOf(mapping)).map(routeOf))

const skipsOpaque = (options: unknown): boolean =>
  checkChoice(checkOptions(options, ['opaque'])['opaque'], 'opaque', ['include', 'skip']) === 'skip'

/** A path may come from a request. No input is nested deeper than this by default, and the work grows with its square. */
const LONGEST = 1024

const across = (back: boolean, mapping: unknown, path: unknown, options?: unknown): ReadonlyArray<Path> =>
  orNone(() => {
    const plan = planOf(mapping)
    const pattern = patternOf(path)
    if (pattern.length > LONGEST) return []
    const [near, far] = back ? [plan.target, plan.source] : [plan.source, plan.target]
    const found = acrossPlan(plan, normalise(near, pattern), traceOf(back, skipsOpaque(options)))
    return found.map((one) => printPath(normalise(far, one)))
  })

export const sourcesOf = (mapping: unknown, targetPath: unknown, options?: unknown): ReadonlyArray<Path> =>
  across(true, mapping, targetPath, options)

export const targetsOf = (mapping: unknown, sourcePath: unknown, options?: unknown): ReadonlyArray<Path> =>
  across(false, mapping, sourcePath, options)

export const unread = (mapping: unknown, options?: unknown): ReadonlyArray<Path> =>
  orNone(() => unreadIn(planOf(mapping), skipsOpaque(options)).map(printPath))

const rowsOf = (mapping: unknown): ReadonlyArray<ReadonlyArray<string>> =>
  unlessFaulty(
    () => linksOf(planOf(mapping)).map(cellsOf),
    (why) => [['', why, '', '', '']],
  )

export const toTable = (subject: unknown, options?: unknown): string =>
  unlessFaulty(
    () => {
      const { format } = checkOptions(options, ['format'])
      const isMarkdown = checkChoice(format, 'format', ['text', 'markdown']) === 'markdown'
      if (!isObject(subject) || !(ENTRIES in subject)) return tableOf([COLUMNS, ...rowsOf(subject)], isMarkdown)
      const mappings = [...new Set(entriesOf(subject).map(({ mapping }) => mapping))]
      const rows = mappings.flatMap((mapping, index) => rowsOf(mapping).map((row) => [String(index), ...row]))
      return tableOf([['Mapping', ...COLUMNS], ...rows], isMarkdown)
    },
    (why) => why,
  )

export const toMermaid = (mapping: unknown): string =>
  unlessFaulty(() => diagramOf(linksOf(planOf(mapping))), messageDiagram)
