// What a format of output does. Each row is written by itself, so that chunks can be written anywhere and joined.
import type { Refusal } from '../../model/error.js'

export interface Writer<Row = unknown> {
  readonly opening: string
  readonly row: (value: unknown) => Row | Refusal
  /** The text of one or more rows. */
  join(rows: ReadonlyArray<Row>): string
  /** Stands between the texts of two chunks. */
  readonly separator: string
  readonly closing: string
}
