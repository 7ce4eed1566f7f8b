// Fields that load when they are first run.
import * as t from 'io-ts'
import { closure } from '../engine/program.js'
import type { Result } from '../rows/rows.js'
import { crashed, start } from '../engine/run.js'
import { finish } from '../engine/strays/finish.js'
import { reading } from '../model/check.js'
import { once } from '../model/memo.js'
import type { Check } from '../model/plan.js'
import { isCodec, shapeOf, withShape } from '../model/shape/of.js'
import { leaf, membersOf, solid, type Shape } from '../model/shape/shape.js'
import { waiting } from './checks.js'
import { aborted, rowIn, rowOf, settleRows, type Row } from './rounds.js'
import type { Session } from './session.js'

const contents = /* @__PURE__ */ new WeakMap<Shape, Shape>()

export const task = (codec: unknown): unknown => {
  const is = (value: unknown): value is unknown => typeof value === 'function'
  const validate: t.Validate<unknown, unknown> = (value, context) =>
    is(value) ? t.success(value) : t.failure(value, context)
  return withShape(new t.Type(`Task<${isCodec(codec) ? codec.name : '?'}>`, is, validate, t.identity), () => {
    const shape = leaf('function')
    contents.set(shape, shapeOf(codec))
    return shape
  })
}

/** The shape that a lazy field's value must have, if its codec is from `task`. */
const contentOf = (field: Shape | undefined): Shape | undefined =>
  field && membersOf(field).flatMap((member) => contents.get(solid(member)) ?? [])[0]

type Starting = Map<Row, (result: Result<unknown>) => void>

const starting = /* @__PURE__ */ new WeakMap<Session, Starting>()

const runTogether = async (session: Session, rows: Starting): Promise<void> => {
  await undefined
  starting.delete(session)
  await settleRows(session, [...rows.keys()], (row, result) => {
    rows.get(row)?.(result)
    return rows.delete(row)
  })
  for (const resolve of rows.values()) resolve(aborted(session.signal))
}

/** The fields of one run that are started in the same tick share their batches. */
const begin = (row: Row): Promise<Result<unknown>> =>
  new Promise((resolve) => {
    const others = starting.get(row.session)
    if (others) return void others.set(row, resolve)
    const rows: Starting = new Map([[row, resolve]])
    starting.set(row.session, rows)
    void runTogether(row.session, rows)
  })

/** Gives a task that runs some checks later, at this place and under this context. `field` is the target's shape. */
export const deferring = (name: string, later: ReadonlyArray<Check>, field: Shape | undefined): Check => {
  const content = contentOf(field)
  const checks = content ? [...later, reading(content, 'typed', true)] : later
  return waiting({ name, checks, gives: leaf('function') }, (input, site, _, lower) => {
    const node = lower(checks, input, site)
    return closure((build) => {
      const op = build(node)
      return (value, place, outer) => {
        const { context, groups, level } = outer
        const { session, index } = rowIn(outer)
        const attempt: Row['attempt'] = (_, call) => {
          const run = Object.assign(start(value, call), { context, groups, level, strays: call.strays ?? outer.strays })
          try {
            return finish(op(value, place, run), run)
          } catch (cause) {
            return crashed(cause, run)
          }
        }
        return once(() => begin(rowOf(session, index, value, attempt)))
      }
    })
  })
}
