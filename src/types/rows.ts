import type { MappingErrors } from './error.js'

/** Rows by their outcome, each kind in its order. */
export interface Partition<T, Row = unknown> {
  readonly good: Array<T>
  readonly bad: Array<{ readonly index: number; readonly row: Row; readonly errors: MappingErrors }>
}

/** What a Map compares by value. */
export type Key = string | number | bigint | boolean

export type KeyField<T> = { [K in keyof T & string]: NonNullable<T[K]> extends Key ? K : never }[keyof T & string]
