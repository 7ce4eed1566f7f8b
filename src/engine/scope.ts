// What a flow's checks need to have at hand beside their value.
import { allChecks, readsSource } from '../model/check.js'
import { WILD, type Pattern } from '../model/path.js'
import type { Flow, Point } from '../model/plan.js'
import { allPoints, pathPoint } from '../model/point.js'

/**
 * For a flow whose errors can be traced only with its input at hand: the source's fields that it reads. All the source
 * would do too, but then a fault anywhere in it would keep the flow from running.
 */
export const tracedBy = ({ from, checks }: Flow): Point | undefined => {
  const points = allPoints(from)
  const locates = points.some((one) => one.kind === 'derived' && allChecks(one.checks).some((check) => check.locate))
  if (!locates || readsSource(checks)) return undefined
  const heads = points.flatMap((one): Pattern => (one.kind === 'path' ? [one.path[0] ?? WILD] : []))
  if (heads.includes(WILD)) return pathPoint([])
  return { kind: 'pick', fields: [...new Set(heads)].map((key) => [String(key), pathPoint([key])]) }
}

/** The point whose value a flow's checks run in the scope of, if they need one. */
export const scopeOf = (flow: Flow): Point | undefined => (readsSource(flow.checks) ? flow.source : tracedBy(flow))
