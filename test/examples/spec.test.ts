import { expect, test, vi } from 'vitest'

test('the example maps the orders of two partners, and draws the errors of a bad one', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined)
  try {
    await import('../../docs/examples/spec.js')
    const [first, second, third] = log.mock.calls.map(([line]) => line)
    const common = { channel: 'partner', placedAt: '2024-05-17T07:30:00.000Z' }
    expect(JSON.parse(first)).toEqual({ ...common, id: '41', skus: ['A1'], total: 9 })
    expect(JSON.parse(second)).toEqual({ ...common, id: 'B-7', skus: ['A1', 'B2'], total: 1234.5 })
    expect(third).toMatch(/^Datum -> placedAt: .*\nSumme -> total: .*$/)
  } finally {
    log.mockRestore()
  }
})
