import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { expect, it } from 'vitest'
import { root } from '../docs/pages.js'

/** The lines that a recipe prints, run as its first comment says. */
const run = async (name) => {
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', `docs/examples/${name}.ts`], {
    cwd: root,
    env: { ...process.env, FORCE_COLOR: '0' },
  })
  return stdout.trim().split('\n')
}

const SLOW = 120_000

it(
  'Hono answers a bad body with a problem document, and applies a PATCH',
  async () => {
    const answers = (await run('hono')).map((line) => {
      const [, status, type, body] = /^\S+ \S+ (\d+) (\S+) (.*)$/.exec(line)
      return [Number(status), type, JSON.parse(body)]
    })
    const problem = (...errors) => [
      422,
      'application/problem+json',
      expect.objectContaining({
        status: 422,
        errors: errors.map(([code, pointer]) => ({ code, pointer, detail: expect.any(String) })),
      }),
    ]
    expect(answers).toEqual([
      [201, 'application/json', { name: 'Ada', role: 'admin', contact: { email: 'ada@example.com', phone: '555' } }],
      problem(['unknown_key', '#/password'], ['invalid_value', '#/full_name'], ['invalid_value', '#/email_address']),
      problem(['invalid_value', '#']),
      [
        200,
        'application/json',
        { name: 'Ada King', role: 'admin', contact: { email: 'ada@example.com', phone: null } },
      ],
      problem(['invalid_type', '#/email_address']),
    ])
    expect(JSON.stringify(answers)).not.toContain('secret')
  },
  SLOW,
)

it(
  'tRPC hands its resolver the result, and its caller the issues',
  async () => {
    const [booked, refused] = await run('trpc')
    expect(JSON.parse(booked)).toEqual({ guest: 'Ada', checkOut: '2024-03-01' })
    expect(JSON.parse(refused.replace('BAD_REQUEST', '')).map(({ path }) => path)).toEqual([['check_in'], ['nights']])
  },
  SLOW,
)

it(
  'customers go into PostgreSQL and come back, sorted and patched by their own field names',
  async () => {
    expect((await run('sql')).map((line) => JSON.parse(line))).toEqual([
      [
        { id: 2, name: 'Ada', tier: 'basic', home: { city: 'Lima' }, joinedAt: '2022-01-01T00:00:00.000Z' },
        { id: 1, name: 'Grace', tier: 'gold', home: { city: 'Oslo' }, joinedAt: '2021-03-04T05:06:07.000Z' },
      ],
      [{ id: 2, full_name: 'Ada', tier_code: 'G', home_city: null, joined_at: '2022-01-01T00:00:00.000Z' }],
      'no such sort key',
    ])
  },
  SLOW,
)

it(
  'orders come with their customer and their lines from one JOIN, at once and one by one',
  async () => {
    const lines = [
      { sku: 'pot', price: 19.9 },
      { sku: 'tea', price: 4.5 },
    ]
    const orders = [
      { id: 1, placedAt: '2024-05-17T09:30:00.000Z', customer: { id: 7, name: 'Ada' }, lines },
      { id: 2, placedAt: '2024-05-18T10:00:00.000Z', customer: null, lines: [] },
    ]
    expect((await run('join')).map((line) => JSON.parse(line))).toEqual([{ orders }, ...orders])
  },
  SLOW,
)
