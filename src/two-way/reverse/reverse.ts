// The way back as a mapping.
import * as E from '#fp-ts/Either'
import type { Either } from '#fp-ts/Either'
import { constUndefined, pipe } from '#fp-ts/function'
import { define, definitionOf, derive } from '../../model/definition.js'
import { failed, faultsOf, right, type MappingError, type MappingErrors } from '../../model/error.js'
import { memo } from '../../model/memo.js'
import type { Definition, Plan } from '../../model/plan.js'
import { encoded } from './checks.js'
import { lossesInTrials } from './counterexample.js'
import type { Loss } from './loss.js'
import { errorOfLoss, patchPlanOf, reversed } from './plan.js'
import { wholeOf } from '../../update/partial.js'
import { faultsIn } from '../../plan/verify.js'
import { configured, mappingOf, type Mapping } from '../../mapping/mapping.js'

/** The errors are remembered, so each caller gets copies. */
const failedAnew = (errors: ReadonlyArray<MappingError>): Either<MappingErrors, never> =>
  failed(errors.map((found) => ({ ...found })))

/** Gives what `work` makes of a mapping's definition, unless that is faulty or `work` throws. */
export const withSound = <A>(
  mapping: unknown,
  work: (definition: Definition) => Either<MappingErrors, A>,
): Either<MappingErrors, A> => {
  try {
    const definition = definitionOf(mapping)
    const faults = faultsIn((definition.base ?? definition).plan())
    return faults.length > 0 ? failedAnew(faults) : work(definition)
  } catch (cause) {
    return failed(faultsOf(cause))
  }
}

const turned = ({ base, settings = {}, ...own }: Definition, fill: unknown): Definition => {
  const forth = base ?? own
  // `only` and `except` hide that a plan is for patches, but its definition still says so.
  const given = forth.patchOf ? patchPlanOf(forth.patchOf.plan(), fill !== undefined) : forth.plan()
  const { plan, errors } = reversed(given, settings, fill)
  const result: Plan = errors.length > 0 ? { ...plan, faults: errors } : plan
  return define(() => result)
}

/** The shape of a patch has lost the codecs of its objects, so a patch is encoded as a part of the whole. */
const encodedPlan = (plan: Plan): Plan => {
  const whole = wholeOf(plan)
  return whole ? patchPlanOf(encoded(whole), false) : encoded(plan)
}

const onTheWire = /* @__PURE__ */ memo((back: Definition) => define(() => encodedPlan(back.plan())))

/** The definition from a target to its decoded source. With no `fill` it is made once for each set of groups. */
export const wayBack = (definition: Definition, fill?: unknown): Either<MappingErrors, Definition> => {
  const { base = definition, settings } = definition
  const key = JSON.stringify(['reverse', settings?.groups, settings?.maxDepth])
  const back = fill === undefined ? derive(base, key, () => turned(definition, fill)) : turned(definition, fill)
  const faults = back.plan().faults.length > 0 ? back.plan().faults : faultsIn(back.plan())
  return faults.length > 0 ? failedAnew(faults) : right(back)
}

const trialLossesOf = (definition: Definition, back: Definition): ReadonlyArray<Loss> => {
  const { base = definition, settings } = definition
  const turn = (plan: Plan): Definition | undefined =>
    plan === base.plan()
      ? back
      : E.getOrElseW(constUndefined)(
          wayBack(
            configured(
              define(() => plan),
              settings,
            ),
          ),
        )
  return lossesInTrials(base.plan(), settings, turn)
}

/** The way back, unless it is seen to fail on some result. A patch is no whole source to try it on. */
const triedWayBack = /* @__PURE__ */ memo((definition: Definition) =>
  pipe(
    wayBack(definition),
    E.flatMap((back) => {
      const lost = definition.patchOf ? [] : trialLossesOf(definition, back)
      return lost.length > 0 ? failed(lost.map(errorOfLoss)) : right(back)
    }),
  ),
)

export const reverse = (mapping: unknown, fill?: unknown): Either<MappingErrors, Mapping> =>
  withSound(mapping, (definition) =>
    pipe(
      // A fill may well change what a source gives, so whoever writes one answers for the round trip.
      fill === undefined ? triedWayBack(definition) : wayBack(definition, fill),
      E.matchW(failedAnew, (back) => right(mappingOf(configured(onTheWire(back), definition.settings)))),
    ),
  )
