// What a format of output does. Each row is written by itself, so that chunks can be written anywhere and joined.
import { Refusal } from '../../model/error.js'

/** Text, or its bytes in UTF-8. */
export type Output = string | Buffer

/** The rows of one chunk. */
export interface Batch {
  /** Writes a row, or tells why the format cannot hold it. */
  readonly add: (value: unknown) => Refusal | undefined
  /** Bytes are good only until the writer's next batch, which writes over them. */
  readonly finish: () => Output
}

export interface Writer {
  readonly opening: string
  readonly batch: () => Batch
  /** Stands between the output of two chunks. */
  readonly separator: string
  readonly closing: string
}

/** Batches that keep their rows, and give one or more of them to `join`. */
export const joining =
  <Row>(rowOf: (value: unknown) => Row | Refusal, join: (rows: ReadonlyArray<Row>) => string): Writer['batch'] =>
  () => {
    const rows: Array<Row> = []
    return {
      add: (value) => {
        const row = rowOf(value)
        if (row instanceof Refusal) return row
        rows.push(row)
        return undefined
      },
      finish: () => (rows.length > 0 ? join(rows) : ''),
    }
  }
