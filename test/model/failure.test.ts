import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as Codec from 'io-ts/lib/Codec.js'
import * as D from 'io-ts/lib/Decoder.js'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../support/results.js'

const draft = (check) => pipe(M.from(t.type({ v: t.unknown })), M.route('v', check, 'w'))
const run = (check, v) => M.build(draft(check)).decode({ v })

describe("a check point's Left", () => {
  it.each([
    [{ _tag: 'NotFound', id: 7 }, 'is not valid'],
    [{ _tag: 'NotFound', message: 'is unknown' }, 'is unknown'],
    [{ code: 'E_GONE', message: 'is gone' }, 'is gone'],
    [{ _tag: 'Of', value: 1 }, 'is not valid'],
    [new RangeError('is far'), 'is far'],
    [404, 'is not valid'],
    [null, 'is not valid'],
    [[], 'is not valid'],
  ])('is kept as the cause: %o', async (failure, message) => {
    const waiting = A.build(draft(A.checkPoint(() => TE.left(failure))))
    for (const result of [run(() => E.left(failure), 1), await waiting.decode({ v: 1 })()]) {
      expect(left(result)).toMatchObject([{ code: 'invalid_value', message, source: ['v'], target: ['w'] }])
      expect(left(result)[0].cause).toBe(failure)
    }
  })

  it('has no cause when the error says all of it', () => {
    const [error] = left(run(() => E.left({ message: 'is odd', path: 'a', rule: 'even', params: { by: 2 } }), 1))
    expect(error).toStrictEqual({
      code: 'invalid_value',
      message: 'is odd',
      source: ['v', 'a'],
      target: ['w', 'a'],
      rule: 'even',
      params: { by: 2 },
    })
  })

  it("may be a codec's errors, one for each bad value", () => {
    const Line = t.type({ tags: t.array(t.string), n: t.union([t.number, t.boolean]) })
    const bad = { tags: ['a', 2], n: 'secret' }
    expect(right(run(Line.decode, { tags: [], n: 1 }))).toEqual({ w: { tags: [], n: 1 } })
    expect(faults(run(Line.decode, bad))).toEqual(['invalid_type v.tags.1 -> w.tags.1', 'invalid_type v.n -> w.n'])
    for (const { cause, message } of left(run(Line.decode, bad))) {
      expect(cause).toEqual(left(Line.decode(bad)))
      expect(message).not.toContain('secret')
    }
  })
})

describe("C.decode of io-ts's Decoder", () => {
  const Line = D.struct({ sku: D.string, size: D.union(D.number, D.boolean) })
  const Order = D.struct({ lines: D.array(Line), note: D.nullable(D.struct({ text: D.string })) })

  it('gives whole paths', () => {
    const good = { lines: [{ sku: 'a', size: 1 }], note: null }
    expect(right(run(C.decode(Order), good))).toEqual({ w: good })
    const result = run(C.decode(Order), { lines: [good.lines[0], { size: 'x' }], note: { text: 1 } })
    expect(left(result).map(({ source, message }) => `${source.join('.')}: ${message}`)).toEqual([
      'v.lines.1.sku: expected string, but it is missing',
      'v.lines.1.size: expected number | boolean, received string',
      'v.note.text: expected string, received number',
    ])
  })

  it("keeps a decoder's own message, and follows lazy ones and sums", () => {
    const Tree = D.lazy('Tree', () =>
      D.sum('kind')({ node: D.struct({ kind: D.literal('node'), kids: D.array(Tree) }) }),
    )
    const deep = { kind: 'node', kids: [{ kind: 'other' }] }
    expect(left(run(C.decode(Tree), deep))).toMatchObject([{ source: ['v', 'kids', 0, 'kind'] }])
    const named = D.struct({ a: D.withMessage(() => 'is no name')(D.string) })
    expect(left(run(C.decode(named), { a: 1 }))).toMatchObject([{ source: ['v', 'a'], message: 'is no name' }])
  })

  it('reads the errors of a very long list', () => {
    const errors = left(run(C.decode(D.array(D.string)), new Array(30_000).fill(1)))
    expect(errors[0].source).toEqual(['v', 0])
    expect(errors.at(-1).code).toBe('too_many_errors')
  })

  it('has a way back if it is a Codec', () => {
    const digits = Codec.make(pipe(D.string, D.map(Number)), { encode: String })
    const over = (decoder) => pipe(M.from(t.type({ v: t.string })), M.route('v', C.decode(decoder), 'w'), M.build)
    expect(right(over(digits).decode({ v: '12' }))).toEqual({ w: 12 })
    expect(right(right(M.reverse(over(digits))).map({ w: 12 }))).toEqual({ v: '12' })
    expect(left(M.reverse(over(D.string)))[0].message).toContain('has no inverse')
  })
})

it('a tagged error keeps its rule and params, though it has no message', () => {
  const taken = () => E.left({ _tag: 'Taken', rule: 'unique', params: { among: 'users' } })
  const mapping = pipe(M.from(t.type({ name: t.string })), M.route('name', taken, 'name'), M.build)
  expect(mapping.decode({ name: 'Uma' }).left).toMatchObject([{ rule: 'unique', params: { among: 'users' } }])
})
