// How an operator or a function states what it takes and gives.
import type { Kind } from '../kinds.js'
import type { Duration, Frame, List } from './values.js'

interface Types {
  readonly string: string
  readonly number: number | bigint
  readonly boolean: boolean
  readonly array: List
  readonly object: object
  readonly Date: Date
  readonly duration: Duration
  readonly any: unknown
}

interface Extras<Run> {
  /**
   * Looks at the arguments that are written as literals, when the expression is read. It throws `Stop` to refuse one,
   * and may give a `run` that has its work on them done already.
   */
  readonly prepare?: (literals: ReadonlyArray<unknown>) => Run | undefined
  /** Source that gives what `run` would, from the names of arguments none of which is a bigint. `call` calls `run`. */
  readonly inline?: (values: ReadonlyArray<string>, call: string, use: (constant: unknown) => string) => string
  /** It gives a list of some of the items of its first argument. */
  readonly picksItems?: boolean
}

export interface Overload extends Extras<(values: never, frame: Frame) => unknown> {
  readonly takes: ReadonlyArray<Kind | 'any'>
  readonly gives: Kind | 'any'
  /** Called only on values of the kinds in `takes`. */
  readonly run: (values: never, frame: Frame) => unknown
}

type Run<Takes extends ReadonlyArray<keyof Types>, Gives extends keyof Types> = (
  values: { readonly [I in keyof Takes]: Types[Takes[I]] },
  frame: Frame,
) => Types[Gives]

export const on = <const Takes extends ReadonlyArray<keyof Types>, Gives extends keyof Types>(
  takes: Takes,
  gives: Gives,
  run: Run<Takes, Gives>,
  extras?: Extras<NoInfer<Run<Takes, Gives>>>,
): Overload => ({ takes, gives, run, ...extras })

/** By name. A name that starts with a dot is a method, whose receiver is its first argument. */
export type Table = Readonly<Record<string, ReadonlyArray<Overload>>>
