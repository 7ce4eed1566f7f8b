// Names the setting that a rejected value calls for.
import type { MappingError } from '../MappingError.js'
import { readPath } from '../model/access.js'

/** What a file leaves open, told by a value and by what the error says that it should have been. */
const ADVICE: ReadonlyArray<readonly [value: RegExp, expected: RegExp, advice: string]> = [
  [
    /^[+-]?\d[\d.,' \xa0\u202f]*[,' \xa0\u202f][\d.,]*\d$/,
    /number|integer/,
    'a comma may be a decimal comma or group thousands, so set "decimal" and "grouping", as in { decimal: \',\', grouping: \'.\' }',
  ],
  [
    /^\d{1,2}[./-]\d{1,2}[./-]\d{2,4}\b/,
    /ISO 8601|format date/,
    'either the day or the month may come first, so set a "pattern" such as dd/MM/yyyy, on the column or in parseDate',
  ],
  [/\d/, /ISO 8601|no zone/, 'for another form, set a "pattern" and a "zone", on the column or in parseDate'],
  [
    /^-?\d+(?:\.\d+)?$/,
    /(?:number|integer).*received string/,
    'to read text as a number, give its type under "columns"',
  ],
  [/^$/, /./, 'it is blank; if it may be, put "?" after the type of its column, or pass --blank absent'],
]

/** Adds the setting that would have read a value, where the value suggests one. */
export const withAdvice = (error: MappingError, row: unknown): MappingError => {
  const value = readPath(row, error.source)
  if (typeof value !== 'string' || error.code === 'unknown_key') return error
  const [, , advice] = ADVICE.find(([like, expected]) => like.test(value.trim()) && expected.test(error.message)) ?? []
  return advice ? { ...error, message: `${error.message}; ${advice}` } : error
}
