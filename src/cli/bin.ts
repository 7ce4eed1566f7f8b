#!/usr/bin/env node
import process from 'node:process'
import { main } from './main.js'

const { stdout, stderr } = process
const interrupts = new AbortController()

// The first signal lets the command tidy up, and a second ends it at once.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => interrupts.abort(signal))

const code = await main(process.argv.slice(2), {
  stdin: () => process.stdin,
  stdout,
  stderr,
  signal: interrupts.signal,
})

// A shell stops its script only if the command died of the signal.
if (interrupts.signal.aborted && code !== 0) process.kill(process.pid, String(interrupts.signal.reason))
await Promise.all([stdout, stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))))
// A module of `--env` may hold a connection open.
process.exit(code)
