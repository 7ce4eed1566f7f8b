// A row that was not mapped, as a line of `--rejects` or as messages.
import { draw, type MappingError } from '../../MappingError.js'

export interface Reject {
  readonly file: string
  readonly line: number
  /** The row as it is written in the input. */
  readonly row: string
  readonly errors: ReadonlyArray<MappingError>
}

export const asJsonLine = ({ errors, ...reject }: Reject): string => {
  const plain = errors.map(({ code, rule, message, source, target, cause }) => ({
    code,
    rule,
    message: cause instanceof Error && cause.message !== message ? `${message}: ${cause.message}` : message,
    source,
    target,
  }))
  return `${JSON.stringify({ ...reject, errors: plain })}\n`
}

export const asMessages = ({ file, line, errors }: Reject): string =>
  `${draw(errors.map((error) => ({ ...error, position: { file, line } })))}\n`
