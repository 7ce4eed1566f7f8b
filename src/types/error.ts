import type { ReadonlyNonEmptyArray } from '#fp-ts/ReadonlyNonEmptyArray'

/** The keys and indexes that lead to a value. */
export type Path = ReadonlyArray<string | number>

/** What kind of fault an error reports. */
export type Code =
  | 'missing'
  | 'invalid_type'
  | 'invalid_value'
  | 'unknown_key'
  | 'duplicate_key'
  | 'no_match'
  | 'ambiguous'
  | 'too_many_rows'
  | 'irreversible'
  | 'threw'
  | 'invalid_target'
  | 'invalid_mapping'
  | 'cycle'
  | 'too_deep'
  | 'too_large'
  | 'too_many_errors'
  | 'load_failed'
  | 'timeout'
  | 'aborted'

/** One fault: what it is, where it is in the input, and which field it kept from being filled. */
export interface MappingError {
  readonly code: Code
  readonly message: string
  /** Where in the caller's input the fault is. */
  readonly source: Path
  /** The field that it kept from being filled, if there is one. */
  readonly target?: Path
  readonly expected?: string
  /** The kind of value that was there, never the value. */
  readonly received?: string
  /** The name of the check point that refused the value, such as `'minLength'`. A wrong kind of value has none. */
  readonly rule?: string
  /** That check point's arguments, such as `{ length: 3 }`. It never holds the input. */
  readonly params?: Readonly<Record<string, unknown>>
  readonly cause?: unknown
  /** The fault is in data that the program had stored, not in the caller's input. */
  readonly stored?: true
  /** For a fault in a file or other text, where it is. Both numbers count from 1. */
  readonly position?: { readonly line: number; readonly column?: number; readonly file?: string }
}

/** Every fault that a run found. */
export type MappingErrors = ReadonlyNonEmptyArray<MappingError>

/** Why a check point refuses a value. `path` points inside that value. */
export type Failure =
  | string
  | Error
  | {
      readonly message: string
      readonly code?: Code
      readonly path?: Path | string
      readonly rule?: string
      readonly params?: Readonly<Record<string, unknown>>
    }
  | MappingErrors

/** Words an error, for example in another language. Where it gives `undefined`, the error's own message stands. */
export type Wording = (error: MappingError) => string | undefined
