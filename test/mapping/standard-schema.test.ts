import { type } from 'arktype'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import * as v from 'valibot'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { faults, left, right } from '../support/results.js'

describe('a mapping as a Standard Schema', () => {
  const mapping = pipe(
    M.from(t.type({ tags: t.array(t.string) })),
    M.route('tags', C.each(C.nonEmpty), 'words'),
    M.build,
  )
  const { validate, version, vendor } = mapping['~standard']

  it('gives the result, and no issues', () => {
    expect([version, vendor, validate({ tags: ['a'] })]).toStrictEqual([1, 'routelens', { value: { words: ['a'] } }])
  })

  it('gives each issue with its path in the input', () => {
    expect(validate({ tags: ['a', ''] })).toStrictEqual({
      issues: [{ message: 'must not be empty', path: ['tags', 1] }],
    })
    expect(validate(null).issues).toMatchObject([{ path: [] }])
  })

  it('keeps what was configured', () => {
    const greet = pipe(
      M.from(t.unknown),
      M.compute((_, context) => context, 'who'),
      M.build,
      M.configure({ context: 'Ada' }),
    )
    expect(greet['~standard'].validate(0)).toEqual({ value: { who: 'Ada' } })
  })

  it('gives issues for a faulty mapping', () => {
    expect(M.build(M.between(t.unknown, t.type({ a: t.string })))['~standard'].validate({}).issues).toHaveLength(1)
  })
})

describe("C.decode of another library's schema", () => {
  const by = (schema) => pipe(M.from(t.type({ raw: t.unknown })), M.route('raw', C.decode(schema), 'order'), M.build)

  describe.each([
    ['zod', z.object({ lines: z.array(z.object({ sku: z.string().transform((text) => text.length) })) })],
    [
      'valibot',
      v.object({
        lines: v.array(
          v.object({
            sku: v.pipe(
              v.string(),
              v.transform((text) => text.length),
            ),
          }),
        ),
      }),
    ],
    ['arktype', type({ lines: type({ sku: type('string').pipe((text) => text.length) }).array() })],
  ])('%s', (_, schema) => {
    it("gives the schema's result", () => {
      expect(right(by(schema).decode({ raw: { lines: [{ sku: 'abc' }] } }))).toEqual({ order: { lines: [{ sku: 3 }] } })
    })

    it('gives every error with whole paths', () => {
      expect(faults(by(schema).decode({ raw: { lines: [{ sku: 1 }, { sku: 'a' }, { sku: null }] } }))).toEqual([
        'invalid_value raw.lines.0.sku -> order.lines.0.sku',
        'invalid_value raw.lines.2.sku -> order.lines.2.sku',
      ])
      expect(left(by(schema).decode({ raw: { lines: [{}] } }))[0].source).toStrictEqual(['raw', 'lines', 0, 'sku'])
      expect(faults(by(schema).decode({ raw: 1 }))).toEqual(['invalid_value raw -> order'])
    })
  })

  it.each([
    ['zod', z.string().refine(async () => true)],
    [
      'valibot',
      v.pipeAsync(
        v.string(),
        v.checkAsync(async () => true),
      ),
    ],
  ])('refuses an async schema of %s', (_, schema) => {
    expect(left(by(schema).decode({ raw: 'a' }))).toMatchObject([
      { code: 'invalid_mapping', message: expect.stringContaining('promise') },
    ])
  })
})
