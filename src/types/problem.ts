import type { Code, MappingError, Wording } from './error.js'

/** A problem document as RFC 9457 defines it. Send it as `application/problem+json`, with its `status`. */
export interface Problem {
  readonly type: 'about:blank'
  readonly title: string
  readonly status: 422 | 500 | 502 | 503 | 504
  readonly detail: string
  /** The caller's faults. Each `pointer` is a JSON Pointer into the input, written as a URI fragment. */
  readonly errors: ReadonlyArray<{ readonly code: Code; readonly detail: string; readonly pointer: string }>
}

/** Shows errors as an `A`, in their own words or in those of a wording. */
export interface Renderer<A> {
  (errors: ReadonlyArray<MappingError>, wording: Wording | undefined): A
  // Last, so that it is the one that `Array#map` and `E.mapLeft` see.
  (errors: ReadonlyArray<MappingError>): A
}
