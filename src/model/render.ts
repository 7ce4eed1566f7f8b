// Errors for people: as lines, by field, and as a problem document.
import type { Code, MappingError, Path } from '../types/error.js'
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

/** Renders each error; one that cannot be read still gets its entry. */
const renderEach = <A>(errors: ReadonlyArray<MappingError>, render: (error: MappingError) => A): Array<A> => {
  const instead = render(UNREADABLE)
  return orElse(() => errors.map((error) => orElse(() => render(error), instead)), [instead])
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

export const draw = (errors: ReadonlyArray<MappingError>): string => renderEach(errors, drawOne).join('\n')

export const byPath = (errors: ReadonlyArray<MappingError>): Record<string, Array<string>> => {
  // With no prototype, `__proto__` is a key like any other, and a field named `constructor` starts with no entry.
  const messages = Object.create(null) as Record<string, Array<string>>
  for (const [path, message] of renderEach(errors, (error) => [error.source.join('.'), error.message] as const)) {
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

export const toProblem = (errors: ReadonlyArray<MappingError>): Problem => {
  const all = renderEach(errors, ({ code, message, source }) => ({ code, detail: message, pointer: pointerTo(source) }))
  const theirs = all.filter(({ code }) => !OURS.some(([ours]) => ours === code))
  const [, status = 422, title = 'Unprocessable Content'] =
    OURS.find(([ours]) => all.some(({ code }) => code === ours)) ?? []
  const detail = status === 422 ? 'The input is not valid.' : 'The server could not process the input.'
  return { type: 'about:blank', title, status, detail, errors: theirs }
}
