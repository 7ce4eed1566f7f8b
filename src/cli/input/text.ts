// Bytes, as people save them -> text whose lines end in LF.
import { isAscii, isUtf8 } from 'node:buffer'
import { TextDecoder } from 'node:util'
import { quoted, stop } from '../stop.js'

export interface Reading {
  /** What messages call the input. */
  readonly name: string
  readonly note: (message: string) => void
  /** The line that the text so far ends on. Whoever takes the text counts its lines anyway. */
  readonly lastLine: () => number
}

/** Gives the text of each block in turn, and of no bytes at the end. */
type Decode = (bytes: Buffer, isLast: boolean) => string

/** Thrown by a `Decode`, with the good text of the block that comes before the fault. */
class Undecodable {
  readonly before: string
  readonly message: string
  constructor(before: string, message: string) {
    this.before = before
    this.message = message
  }
}

const WORKBOOK = 'is a workbook or another archive; open it in a spreadsheet and save it as CSV'

/** By their first bytes, read as Latin-1. */
const NOT_TEXT: ReadonlyArray<readonly [start: string, message: string]> = [
  ['PK\x03\x04', WORKBOOK],
  ['\xd0\xcf\x11\xe0', WORKBOOK],
  ['\x1f\x8b', 'is compressed; unpack it, or pipe it through gunzip'],
  ['%PDF-', 'is a PDF; export its data as CSV'],
  ['PAR1\x15', 'is a Parquet file; export it as CSV or JSON Lines'],
  ['\xff\xfe\0\0', 'is in UTF-32; save it as UTF-8'],
  ['\0\0', 'is in UTF-32, or is not text; save it as UTF-8'],
]

/** By the byte-order mark, or by the zero byte that UTF-16 has in a first character of ASCII. */
const markedEncoding = ([a, b, c]: Buffer): string | undefined => {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8'
  if (b === 0 || (a === 0xff && b === 0xfe)) return 'utf-16le'
  return a === 0 || (a === 0xfe && b === 0xff) ? 'utf-16be' : undefined
}

const decoderOf = (encoding: string): TextDecoder => {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true })
  } catch {
    return stop(`--encoding is a name such as utf-8, utf-16le or windows-1252, not ${quoted(encoding)}`)
  }
}

const decodingAs = (encoding: string): Decode => {
  const decoder = decoderOf(encoding)
  return (bytes, isLast) => {
    try {
      // Without `stream`, Node 20 takes Windows-1252 for Latin-1, and so misreads the euro sign.
      return decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : '')
    } catch {
      const [before = ''] = new TextDecoder(encoding).decode(bytes).split(/(?<=.)\ufffd/s)
      throw new Undecodable(before, `is not valid ${decoder.encoding} here; name its encoding with --encoding`)
    }
  }
}

/** Where a character of UTF-8 starts that the next block may go on with. */
const startOfUnfinished = (bytes: Buffer): number => {
  for (let at = bytes.length - 1; at >= bytes.length - 3 && Number(bytes[at]) >= 0x80; at--) {
    if (Number(bytes[at]) >= 0xc0) return at
  }
  return bytes.length
}

/** Bytes that Windows-1252 does not have, or more accented letters in a row than its languages do. */
const UNLIKE_1252 = /[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}/

/** For a file with no mark. Its first characters beyond ASCII decide, and all later ones must agree. */
const detecting = ({ name, note }: Reading): Decode => {
  let encoding: 'UTF-8' | 'Windows-1252' | undefined
  let held: Buffer = Buffer.alloc(0)
  const legacy = decodingAs('windows-1252')

  const judge = (bytes: Buffer): void => {
    const letters = bytes.toString('latin1')
    for (const { 0: run, index } of letters.matchAll(/[\x80-\xff]+/g)) {
      const found = isUtf8(bytes.subarray(index, index + run.length)) ? 'UTF-8' : 'Windows-1252'
      const refuse = (message: string): never => {
        throw new Undecodable(letters.slice(0, index), `${message}; save it as UTF-8, or name its --encoding`)
      }
      if (encoding && found !== encoding) refuse('mixes UTF-8 with another encoding')
      if (found !== 'UTF-8' && UNLIKE_1252.test(run)) refuse('is neither UTF-8 nor Windows-1252')
      if (!encoding && found !== 'UTF-8')
        note(`${name}: is not UTF-8, so it is read as ${found}; --encoding names another`)
      encoding = found
    }
  }

  return (block, isLast) => {
    const all = held.length > 0 ? Buffer.concat([held, block]) : block
    const bytes = all.subarray(0, isLast ? all.length : startOfUnfinished(all))
    // A copy, since the next block may be read into the same memory.
    held = Buffer.from(all.subarray(bytes.length))
    if (isAscii(bytes)) return bytes.toString('latin1')
    if (encoding !== 'UTF-8' || !isUtf8(bytes)) judge(bytes)
    return encoding === 'UTF-8' ? bytes.toString('utf8') : legacy(bytes, false)
  }
}

const decodeFor = (start: Buffer, encoding: string | undefined, reading: Reading): Decode => {
  const [, objection] = NOT_TEXT.find(([mark]) => start.toString('latin1', 0, 8).startsWith(mark)) ?? []
  if (objection) return stop(`${reading.name}: ${objection}`)
  const known = markedEncoding(start) ?? encoding
  return known === undefined ? detecting(reading) : decodingAs(known)
}

export const countLines = (text: string): number => {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return count
}

/** The same bytes, with enough in the first block to tell what they are, and with an empty last block. */
async function* marked(blocks: AsyncIterable<Buffer>): AsyncGenerator<readonly [Buffer, isLast: boolean]> {
  let start: Buffer | undefined = Buffer.alloc(0)
  for await (const block of blocks) {
    if (start) start = Buffer.concat([start, block])
    if (start && start.length < 8) continue
    yield [start ?? block, false]
    start = undefined
  }
  yield [start ?? Buffer.alloc(0), true]
}

export async function* textOf(
  blocks: AsyncIterable<Buffer>,
  encoding: string | undefined,
  reading: Reading,
): AsyncGenerator<string> {
  let decode: Decode | undefined
  let isStart = true
  let endedInCr = false
  const refuse = (before: string, message: string): never =>
    stop(`${reading.name}:${reading.lastLine() + countLines(before)}: ${message}`)

  for await (const [bytes, isLast] of marked(blocks)) {
    let text: string
    try {
      text = (decode ??= decodeFor(bytes, encoding, reading))(bytes, isLast)
    } catch (cause) {
      if (!(cause instanceof Undecodable)) throw cause
      return refuse(cause.before, cause.message)
    }
    if (text === '') continue
    if (isStart) text = text.replace(/^\ufeff+/, '')
    if (endedInCr && text.startsWith('\n')) text = text.slice(1)
    isStart = false
    endedInCr = text.endsWith('\r')
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n')
    if (text.includes('\0'))
      refuse(text.slice(0, text.indexOf('\0')), 'has a zero byte, so it is damaged or is not text')
    yield text
  }
}
