// Keeps an `after` hook from working twice on the parts of a stored target that a change leaves as they are.
import type { MappingError, Problem } from '../../model/error.js'
import { entryOf, once } from '../../model/memo.js'
import { overlaps, showPath, type Path } from '../../model/path.js'
import type { Guarded, Route } from '../../model/plan.js'
import { fieldsOf } from '../../model/shape/path.js'
import type { Shape } from '../../model/shape/shape.js'
import { addError, FAIL, report, ROOT, type Op, type Place, type Run } from '../../engine/run.js'
import { hasFailed, isEmpty, type Change } from '../change.js'
import { onlyJudge } from '../flows.js'
import { differences, fateOf, idOf, leavesChangedBy, valueAt, withLeaves, type Leaf } from '../hooks/leaves.js'
import { findingOf, selfDependent, usesLeaves, type Finding } from '../hooks/repeat.js'
import { leavesMovedIn, type Trial } from '../hooks/trial.js'
import { leafWithTwin } from '../hooks/twins.js'
import { isStandIn, STAND_IN } from '../stand-in.js'
import type { Seen } from '../view.js'
import { amended } from '../write.js'
import { unsureOfHook, verdictOf } from './conditions.js'
import { attempting } from './finish.js'
import { trialIn, type FollowFlow } from './scopes.js'
import { before, type Frame, type Source } from './source.js'

export interface Hook extends Guarded {
  /** Its own checks, with no check of what they give. */
  readonly op: Op
  readonly follow: FollowFlow
}

/** One run of a hook. Its errors have not been reported yet. */
export interface Turn {
  /** The merged target, and the change that makes it of the stored one. */
  readonly seen: Seen
  readonly change: Change
  /** The change after the hook. */
  readonly result: Change
  readonly errors: ReadonlyArray<MappingError>
  /** For what the hook adds to the change. */
  readonly mark: 'final' | undefined
}

/** The change of a hook's run, with its errors reported. */
export const asItRan = ({ result, errors }: Turn, run: Run): Change => {
  for (const error of errors) addError(error, run)
  return result
}

const madeByHook = (path: Path): Problem => ({
  code: 'missing',
  message: `cannot be worked out without the value that ${showPath(path) || 'the target'} had before an after hook changed it, which the patch lacks`,
  path,
})

/** The hooks of one plan, in one update of a target that they have made. They are to be taken in their order. */
export class Repeats {
  private readonly pasts = new Map<Hook, Trial>()
  private readonly moves = new Map<Hook, { readonly leaves: ReadonlyArray<Leaf> | undefined }>()
  private readonly selfMoves = new Map<Hook, ReadonlyArray<Leaf>>()
  /** The leaves that a hook has written anew in this update. */
  private readonly rewritten = new Set<string>()

  constructor(
    private readonly hooks: ReadonlyArray<Hook>,
    private readonly shape: Shape,
    private readonly source: Source,
    private readonly frame: Frame,
    private readonly place: Place,
  ) {}

  /** The change after a hook, with nothing in it that the hook has made from a value that it had changed before. */
  settle(hook: Hook, turn: Turn): Change {
    const hasBadInput = hasFailed(turn.result) && turn.errors.length === 0
    if (hasBadInput) return FAIL
    const now = once(() => this.trial(hook, turn.seen, this.frame))
    // A hook that refuses the stored target does not show what it would change. What it changes now must stand for that.
    const own = this.movedBy(hook) ?? leavesMovedIn(now()) ?? []
    const later = this.hooks.slice(this.hooks.indexOf(hook) + 1).flatMap((one) => this.selfMovedBy(one))
    const all = new Map([...later, ...own].map((leaf) => [idOf(leaf[0]), leaf]))
    const moved = [...all].flatMap(([id, leaf]) => (this.rewritten.has(id) || !this.isOurs(leaf[0]) ? [] : [leaf]))
    if (moved.length === 0) return this.unlessTwinned(hook, turn, now)
    const finding = findingOf(
      { past: this.past(hook), now: now(), moved, change: turn.change, isOwnWork: later.length === 0 },
      this.source.tools,
    )
    if (finding.kind === 'refuse') return this.refuse(this.culpritOf(finding.lost, hook))
    if (finding.kind === 'keep') return this.keeping(hook, finding, turn, now())
    for (const path of finding.rewritten) this.rewritten.add(idOf(path))
    return this.unlessTwinned(hook, turn, now)
  }

  /** The change where a hook does not run. If it ran before, what it wrote then cannot be taken back. */
  withdraw(hook: Hook, change: Change): Change {
    const { tools } = this.source
    if (tools.task !== 'patch' || !this.mayHaveChanged(hook)) return change
    const { resultWith } = this.past(hook)
    const unpatched = fieldsOf(this.shape).filter(({ key }) => fateOf([key], change, tools).kind === 'stays')
    const written = unpatched.find(({ key }) => valueAt(resultWith([[[key], STAND_IN]]), [key]) !== STAND_IN)
    return written ? this.refuse([written.key]) : change
  }

  /** Whether it makes a difference to the change if a hook runs. */
  mayMatter(hook: Hook, { seen, change, result }: Turn): boolean {
    if (hasFailed(result) || onlyJudge(hook.checks)) return hasFailed(result)
    const now = this.trial(hook, seen, this.frame)
    const isGiven = ([leaf]: Leaf): boolean => fateOf(leaf, change, this.source.tools).kind !== 'stays'
    return usesLeaves(leavesChangedBy(change), now) || (leavesMovedIn(now) ?? []).some(isGiven)
  }

  private unlessTwinned(hook: Hook, turn: Turn, now: () => Trial): Change {
    const { tools } = this.source
    const { change, result } = turn
    const isAsked = tools.task === 'patch' && !isEmpty(change) && !hasFailed(result) && this.mayHaveChanged(hook)
    const lost = isAsked && leafWithTwin({ past: this.past(hook), now: now(), change, isInDoubt: () => true }, tools)
    return lost ? this.refuse(lost) : asItRan(turn, this.frame.run)
  }

  private keeping(
    hook: Hook,
    { kept, lost, result }: Extract<Finding, { kind: 'keep' }>,
    turn: Turn,
    now: Trial,
  ): Change {
    const { run } = this.frame
    const { task, policy } = this.source.tools
    const { shape, input, hasStandIns } = now
    const refuse = (): Change => this.refuse(this.culpritOf(lost, hook))
    if ((task === 'patch' && policy.stale === 'refuse') || this.hasRun(hook) === undefined) return refuse()
    if (hasStandIns && hasFailed(turn.result)) return asItRan(turn, run)
    if (result === FAIL) return turn.change
    const keep = (): Change => {
      const after = withLeaves(
        shape,
        result,
        kept.map((path) => [path, valueAt(input, path)]),
      )
      const isPlain = (path: Path): boolean => path.length === 1 && !isStandIn(valueAt(after, path))
      const changed = differences(shape, input, after)
      if (changed.length === 0) return turn.change
      return hasStandIns && !changed.every(isPlain) ? refuse() : amended(shape, turn.change, input, after, turn.mark)
    }
    return attempting('making the target', keep, this.place, run)
  }

  /** The lost leaf to name: one that the hook makes from its own value, if one of the first few is. */
  private culpritOf(lost: ReadonlyArray<Leaf>, hook: Hook): Path {
    const leaf = lost.slice(0, 8).find((one) => selfDependent([one], this.past(hook)).length > 0) ?? lost[0]
    return leaf?.[0] ?? []
  }

  private refuse(lost: Path): Change {
    return report(madeByHook(lost), ROOT, this.place, this.frame.run)
  }

  /** Beside a whole source, a field that no route writes is the existing target's own, for a hook to see as it is. */
  private isOurs(leaf: Path): boolean {
    const { plan, tools } = this.source
    const writes = ({ role, to }: Route): boolean =>
      role !== 'ignore' && (to.kind !== 'path' || overlaps(to.path, leaf))
    return tools.task === 'patch' || plan.routes.some(writes)
  }

  private trial(hook: Hook, seen: Seen, frame: Frame): Trial {
    return trialIn(hook, hook.op, seen, this.source, frame, this.place)
  }

  private past(hook: Hook): Trial {
    const seen = { shape: this.shape, change: undefined, was: this.frame.old }
    return entryOf(this.pasts, hook, () => this.trial(hook, seen, before(this.frame)))
  }

  /** Whether a hook ran when the stored target was made; `undefined` if that is not known. */
  private hasRun(hook: Hook): boolean | undefined {
    const frame = this.source.tools.task === 'patch' ? before(this.frame) : this.frame
    const verdict = verdictOf(hook.conditions, this.source, frame)
    return unsureOfHook(verdict) ? undefined : verdict.holds
  }

  private mayHaveChanged(hook: Hook): boolean {
    return !onlyJudge(hook.checks) && this.hasRun(hook) !== false
  }

  private movedBy(hook: Hook): ReadonlyArray<Leaf> | undefined {
    return entryOf(this.moves, hook, () => ({
      leaves: this.mayHaveChanged(hook) ? leavesMovedIn(this.past(hook)) : [],
    })).leaves
  }

  private selfMovedBy(hook: Hook): ReadonlyArray<Leaf> {
    const moved = this.movedBy(hook) ?? []
    return moved.length > 0 ? entryOf(this.selfMoves, hook, () => selfDependent(moved, this.past(hook))) : moved
  }
}
