import type { Path } from './error.js'

/** What must hold for a route to run. `present` comes from a fragment whose object may be absent or null. */
export type Condition =
  | { readonly kind: 'when' }
  | { readonly kind: 'group'; readonly names: ReadonlyArray<string> }
  | { readonly kind: 'present'; readonly source: Path }
  | { readonly kind: 'match'; readonly source: Path; readonly value: string }
  | { readonly kind: 'fallback'; readonly source: Path }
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
