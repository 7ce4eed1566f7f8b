import { format } from 'node:util'
import { expect, it, vi } from 'vitest'

it('runs the example: one query a table, a fallback, and one bad order', async () => {
  const lines = []
  const log = vi.spyOn(console, 'log').mockImplementation((...parts) => lines.push(format(...parts)))
  try {
    await import('../../docs/examples/async.js')
  } finally {
    log.mockRestore()
  }
  expect(lines.slice(0, 4).sort()).toEqual([
    'customers: 21 loaded',
    'live rates: 1 failed',
    'live rates: 1 failed',
    'stored rates: 2 loaded',
  ])
  expect(lines.slice(4)).toEqual([
    "999 invoices, the first being { id: 0, buyer: 'Customer 0', city: 'Porto', euros: 50 }",
    '[500].customer_id -> [500].buyer: the source customers has no value for this key',
  ])
}, 120_000)
