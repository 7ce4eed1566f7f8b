import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, sep } from 'node:path'
import { Readable, Writable } from 'node:stream'
import { onTestFinished } from 'vitest'
import { main } from '../../src/cli/main.js'

const collector = (isTTY) => {
  const write = (bytes, _, done) => {
    stream.text += bytes
    done()
  }
  const stream = Object.assign(new Writable({ write }), { text: '', isTTY })
  return stream
}

export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line))

/** A folder with these files, which lasts for one test, and the command to run in it. */
export const folderWith = (files = {}) => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'routelens-cli-')))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const at = (name) => join(folder, name)
  for (const [name, content] of Object.entries(files)) writeFileSync(at(name), content)
  const local = (text) => text.replaceAll(folder + sep, '')

  /** Runs in this process. A word with an extension names a file of the folder. `stdin` is text, bytes or blocks. */
  const routelens = async (line, { stdin = '', isTTY = false, signal = new AbortController().signal } = {}) => {
    const args = line
      .split(' ')
      .filter(Boolean)
      .map((word) => (/^[\w/]+\.[a-z]+$/.test(word) ? at(word) : word))
    const blocks = typeof stdin === 'string' || Buffer.isBuffer(stdin) ? [Buffer.from(stdin)] : stdin
    const stdout = collector(false)
    const stderr = collector(isTTY)
    const code = await main(args, { stdin: () => Readable.from(blocks), stdout, stderr, signal })
    return { code, out: local(stdout.text), err: local(stderr.text) }
  }
  const read = (name) => (existsSync(at(name)) ? local(readFileSync(at(name), 'utf8')) : undefined)
  return { folder, at, routelens, read, list: () => readdirSync(folder).sort() }
}

/** Runs the body of a mapping file on standard input. */
export const running = (body, stdin, flags = '') =>
  folderWith({ 'm.yaml': `version: 1\n${body}` }).routelens(`run m.yaml ${flags}`, { stdin })

/** Bytes in blocks of one size. */
export const inBlocks = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => bytes.subarray(index * size, (index + 1) * size))
