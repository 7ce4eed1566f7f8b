// Keeps count of which parts of a source the way back has restored so far.
import { overlaps, type Pattern } from '../../model/path.js'
import { childOf } from '../../model/shape/path.js'
import { outline, type Shape } from '../../model/shape/shape.js'
import { certain, covers, splitAt, UNREAD, type Loss } from './loss.js'

/** An empty object, or the source of `M.to`: only its routes say what is in it. */
export const declaresNothing = (shape: Shape): boolean => {
  const found = outline(shape)
  return found.kind === 'struct' ? found.fields.length === 0 : found.kind === 'leaf' && childOf(found, '') !== undefined
}

export class Ledger {
  lost: ReadonlyArray<Loss>
  private readonly source: Shape
  private readonly claimed: Array<Pattern>

  /** `claimed` are the paths that something else will write. */
  constructor(source: Shape, claimed: ReadonlyArray<Pattern>) {
    this.source = source
    this.claimed = [...claimed]
    this.lost = declaresNothing(source) ? [] : [UNREAD]
  }

  /** Divides the losses above a path, so that one of them is at it. */
  split(path: Pattern): ReadonlyArray<Loss> {
    return (this.lost = this.lost.flatMap((loss) => splitAt(this.source, loss, path)))
  }

  supply(path: Pattern): void {
    this.lost = this.split(path).filter((loss) => !covers(path, loss.source))
  }

  /** Takes back the losses at a path that are losses only because nothing reads it. */
  excuse(path: Pattern): void {
    this.lost = this.split(path).filter((loss) => !loss.unread || !covers(path, loss.source))
  }

  lacks(path: Pattern): boolean {
    return certain(this.lost).some((loss) => overlaps(loss.source, path))
  }

  /** Whether a write to a path would add anything. */
  wants(path: Pattern): boolean {
    return this.lacks(path) || !this.claimed.some((one) => covers(one, path))
  }

  /** Counts a write that restores all of a path but `own`. Beside other writes to it, only what all lose stays lost. */
  write(path: Pattern, own: ReadonlyArray<Loss>, hasRivals: boolean): void {
    const before = certain(this.lost)
    const lostByBoth = (loss: Loss): ReadonlyArray<Loss> =>
      before
        .filter((old) => overlaps(old.source, loss.source))
        .map((old) => ({
          ...(old.unread ? loss : old),
          source: old.source.length > loss.source.length ? old.source : loss.source,
        }))
    this.supply(path)
    this.lost = [...this.lost, ...own.flatMap((loss) => (hasRivals && !loss.recurs ? lostByBoth(loss) : loss))]
    this.claimed.push(path)
  }

  /** Gives a better reason than "no route reads it" to the losses that a route does read. */
  explain(reason: Loss): void {
    if (!this.lacks(reason.source) && this.wants(reason.source)) this.lost = [...this.lost, reason]
    this.lost = this.split(reason.source).map((loss) => {
      if (!loss.unread || !overlaps(loss.source, reason.source)) return loss
      return covers(reason.source, loss.source) || !reason.unread ? { ...reason, source: loss.source } : loss
    })
  }
}
