// Bytes or text, as people save them -> text with plain line ends.
import { bytesOf } from '../model/access.js'
import { Faulty, kindOf, type Code } from '../model/error.js'
import { LIMITS } from './limits.js'
import { faultAt, type Position } from './node.js'

type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE'

const TOO_LARGE = 'the file is larger than 2 MiB'

/** By the byte-order mark, or else by the zero bytes of a first character, as YAML 1.2 says in section 5.2. */
const encodingOf = ([a, b, c, d]: Uint8Array): Encoding => {
  if (a === 0 && b === 0) return 'UTF-32BE'
  if (c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe))) return 'UTF-32LE'
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'UTF-16BE'
  return b === 0 || (a === 0xff && b === 0xfe) ? 'UTF-16LE' : 'UTF-8'
}

/** What cannot be decoded becomes U+FFFD. */
const decode = (bytes: Uint8Array, encoding: Encoding): string => {
  if (!encoding.startsWith('UTF-32')) return new TextDecoder(encoding).decode(bytes)
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => {
    const point = index * 4 + 4 <= bytes.length ? view.getUint32(index * 4, encoding === 'UTF-32LE') : Infinity
    return point <= 0x10ffff ? String.fromCodePoint(point) : '\ufffd'
  }).join('')
}

export const positionAfter = (before: string, file: string | undefined): Position => {
  const lines = before.split('\n')
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1, ...(file && { file }) }
}

/** Throws `Faulty` for what is no text, or too much of it. */
export const textFrom = (input: unknown, file: string | undefined): string => {
  const refuse = (before: string, message: string, code?: Code): never => {
    throw new Faulty(faultAt({ path: [], position: positionAfter(before, file) }, message, code))
  }
  const bytes = bytesOf(input)
  const given = bytes ?? input
  if (typeof given !== 'string' && !(given instanceof Uint8Array)) {
    const advice = kindOf(input) === 'object' ? '; for data that is parsed already, use Spec.fromObject' : ''
    throw new Faulty(faultAt({ path: [] }, `expected text or bytes, received ${kindOf(input)}${advice}`))
  }
  if (
    given.length > LIMITS.bytes ||
    (typeof given === 'string' && new TextEncoder().encode(given).length > LIMITS.bytes)
  ) {
    refuse('', TOO_LARGE, 'too_large')
  }
  const encoding = bytes && encodingOf(bytes)
  const text = (typeof given === 'string' ? given : decode(given, encodingOf(given)))
    .replace(/^\ufeff+/, '')
    .replace(/\r\n?/g, '\n')

  // eslint-disable-next-line no-control-regex
  const bad = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f\ufffd]|^ *[\xa0\u2000-\u200b\u202f\u3000\ufeff]/m.exec(text)
  if (!bad) return text
  const before = text.slice(0, bad.index + bad[0].length - 1)
  const character = bad[0].slice(-1)
  const point = `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`
  if (character !== '\ufffd') {
    return refuse(
      before,
      character > '\x7f'
        ? `the line is indented with ${point}, which looks like a space but is none; use plain spaces`
        : `the file holds the control character ${point}; it is no text file, or was decoded in the wrong encoding`,
    )
  }
  return refuse(
    before,
    encoding
      ? `the file is not valid ${encoding} here; it may be in a legacy encoding such as Windows-1252: save it as UTF-8`
      : 'the text holds U+FFFD, so it was decoded in the wrong encoding; pass the bytes of the file, or save it as UTF-8',
  )
}
