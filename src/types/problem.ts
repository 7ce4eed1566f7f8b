import type { Code } from './error.js'

/** A problem document as RFC 9457 defines it. Send it as `application/problem+json`, with its `status`. */
export interface Problem {
  readonly type: 'about:blank'
  readonly title: string
  readonly status: 422 | 500 | 502 | 503 | 504
  readonly detail: string
  /** The caller's faults. Each `pointer` is a JSON Pointer into the input, written as a URI fragment. */
  readonly errors: ReadonlyArray<{ readonly code: Code; readonly detail: string; readonly pointer: string }>
}
