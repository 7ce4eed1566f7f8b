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

export interface Overload {
  readonly takes: ReadonlyArray<Kind | 'any'>
  readonly gives: Kind | 'any'
  /** Called only on values of the kinds in `takes`. */
  readonly run: (values: never, frame: Frame) => unknown
  /** Looks at the arguments that are written as literals, when the expression is read. Throws `Stop` to refuse one. */
  readonly vet?: (literals: ReadonlyArray<unknown>) => void
}

export const on = <const Takes extends ReadonlyArray<keyof Types>, Gives extends keyof Types>(
  takes: Takes,
  gives: Gives,
  run: (values: { readonly [I in keyof Takes]: Types[Takes[I]] }, frame: Frame) => Types[Gives],
  vet?: Overload['vet'],
): Overload => ({ takes, gives, run, vet })

export type Table = Readonly<Record<string, ReadonlyArray<Overload>>>
