// Errors for people: as lines, by field, and as a problem document.
import type { Code, MappingError, MappingErrors, Path, Wording } from '../types/error.js'
import type { Problem } from '../types/problem.js'
import { isObject } from './access.js'
import { showPath } from './path.js'

// Callers without types can pass anything, and a cause is whatever was thrown: every read of either is guarded.
const orElse = <A>(read: () => A, fallback: A): A => {
  try {
    return read()
  } catch {
    return fallback
  }
}

const UNREADABLE: MappingError = { code: 'threw', message: 'is an error that cannot be read', source: [] }

/** An error in the caller's words, where there are any. A wording that fails must not hide the error. */
const worded = (error: MappingError, wording: Wording | undefined): MappingError => {
  // `Array#map` hands a renderer an index in this place.
  const message = typeof wording === 'function' ? orElse(() => wording(error), undefined) : undefined
  return typeof message === 'string' ? { ...error, message } : error
}

/** Renders each error; one that cannot be read still gets its entry. */
const renderEach = <A>(
  errors: ReadonlyArray<MappingError>,
  wording: Wording | undefined,
  render: (error: MappingError) => A,
): Array<A> => {
  const instead = render(UNREADABLE)
  return orElse(() => errors.map((error) => orElse(() => render(worded(error, wording)), instead)), [instead])
}

/** Escapes what would break a line or steer a terminal. */
const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** The message of an Error of any realm. Anything else may be a piece of the input, and is not shown. */
const messageOf = (cause: unknown): string => {
  const isError = cause instanceof Error || Object.prototype.toString.call(cause) === '[object Error]'
  return isError && isObject(cause) && typeof cause['message'] === 'string' ? cause['message'] : ''
}

const placeOf = ({ position }: MappingError): string => {
  if (!position) return ''
  const { file, line, column } = position
  if (file !== undefined) return [file, line, column].filter((part) => part !== undefined).join(':')
  return column === undefined ? `line ${line}` : `line ${line}, column ${column}`
}

const drawOne = (error: MappingError): string => {
  const { source, target = [], message } = error
  const place = placeOf(error)
  const from = showPath(source) || (place || error.code === 'invalid_mapping' ? '' : '(input)')
  const paths = [from, showPath(target) && `-> ${showPath(target)}`].filter(Boolean).join(' ')
  const cause = orElse(() => messageOf(error.cause), '')
  return oneLine([place, paths, message, cause !== message && cause].filter(Boolean).join(': '))
}

export const draw = (errors: ReadonlyArray<MappingError>, wording?: Wording): string =>
  renderEach(errors, wording, drawOne).join('\n')

export const byPath = (errors: ReadonlyArray<MappingError>, wording?: Wording): Record<string, Array<string>> => {
  // With no prototype, `__proto__` is a key like any other, and a field named `constructor` starts with no entry.
  const messages = Object.create(null) as Record<string, Array<string>>
  for (const [path, message] of renderEach(
    errors,
    wording,
    (error) => [error.source.join('.'), error.message] as const,
  )) {
    const group = (messages[path] ??= [])
    group.push(message)
  }
  return messages
}

/** The codes that are not the caller's fault. The first that occurs decides the status. */
const OURS: ReadonlyArray<readonly [Code, Problem['status'], string]> = [
  ['invalid_mapping', 500, 'Internal Server Error'],
  ['threw', 500, 'Internal Server Error'],
  ['invalid_target', 500, 'Internal Server Error'],
  ['load_failed', 502, 'Bad Gateway'],
  ['timeout', 504, 'Gateway Timeout'],
  ['aborted', 503, 'Service Unavailable'],
]

/** RFC 6901, section 6. Half a surrogate pair has no UTF-8 form, so it is replaced. */
const pointerTo = (path: Path): string =>
  [
    '#',
    ...path.map((key) =>
      encodeURIComponent(
        String(key)
          .replaceAll('~', '~0')
          .replaceAll('/', '~1')
          .replace(/\p{Cs}/gu, '\ufffd'),
      ),
    ),
  ].join('/')

export const toProblem = (errors: ReadonlyArray<MappingError>, wording?: Wording): Problem => {
  const all = renderEach(errors, wording, ({ code, message, source, stored }) => ({
    // Bad stored data is the program's fault, as a bad result is.
    code: stored && !OURS.some(([ours]) => ours === code) ? 'invalid_target' : code,
    detail: message,
    pointer: pointerTo(source),
  }))
  const theirs = all.filter(({ code }) => !OURS.some(([ours]) => ours === code))
  const [, status = 422, title = 'Unprocessable Content'] =
    OURS.find(([ours]) => all.some(({ code }) => code === ours)) ?? []
  const detail = status === 422 ? 'The input is not valid.' : 'The server could not process the input.'
  return { type: 'about:blank', title, status, detail, errors: theirs }
}

export const Semigroup = {
  concat: (first: MappingErrors, second: MappingErrors): MappingErrors => [first[0], ...first.slice(1), ...second],
}

export const Show = { show: draw }
