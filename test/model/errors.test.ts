import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { byPath, draw, toProblem } from 'routelens/MappingError'
import { describe, expect, it } from 'vitest'
import { left } from '../support/results.js'

const error = (fields) => ({ code: 'invalid_value', message: 'is bad', source: [], ...fields })

const toTags = pipe(
  M.between(
    t.type({ labels: t.array(t.type({ name: t.string })), pin: t.string }),
    t.type({ tags: t.array(t.string), code: t.number }),
  ),
  M.route('labels.*.name', 'tags'),
  M.route(
    'pin',
    C.map((pin) => Number(BigInt(pin))),
    'code',
  ),
  M.build,
)

describe('draw', () => {
  it('shows both paths and the message, one error a line', () => {
    expect(draw(left(toTags.decode({ labels: [{ name: 'a' }, { name: 10n }] })))).toBe(
      [
        'labels[1].name -> tags[1]: expected string, received bigint',
        'pin -> code: expected string, but it is missing',
      ].join('\n'),
    )
    expect(draw(left(toTags.decode(null)))).toBe('(input): expected object, received null')
  })

  it('shows no input path for a fault of the mapping', () => {
    expect(draw([error({ code: 'invalid_mapping', target: ['id'] }), error({ code: 'invalid_mapping' })])).toBe(
      '-> id: is bad\nis bad',
    )
  })

  it('shows the message of an Error of any realm, once, and no other cause', () => {
    const causes = [
      new Error('why'),
      runInNewContext('new TypeError("why")'),
      new Error('is bad'),
      'secret',
      { message: 'secret' },
    ]
    expect(causes.map((cause) => draw([error({ source: ['a'], cause })]))).toEqual([
      'a: is bad: why',
      'a: is bad: why',
      'a: is bad',
      'a: is bad',
      'a: is bad',
    ])
  })

  it('shows a position', () => {
    const positions = [{ file: 'a.yaml', line: 3, column: 7 }, { line: 3, column: 7 }, { line: 3 }]
    expect(positions.map((position) => draw([error({ position })]))).toEqual([
      'a.yaml:3:7: is bad',
      'line 3, column 7: is bad',
      'line 3: is bad',
    ])
  })

  it('keeps line breaks and control characters from acting', () => {
    expect(draw([error({ source: ['a\nb', '\u2028\u009b\u202e'], cause: new Error('x\r\n\u001b[2J') })])).toBe(
      '["a\\nb"]["\\u2028\\u009b\\u202e"]: is bad: x\\u000d\\n\\u001b[2J',
    )
  })
})

describe('byPath', () => {
  it('groups messages by dotted source path', () => {
    const errors = [error({ source: ['a', 0] }), error({}), error({ source: ['a', 0], message: 'is worse' })]
    expect(byPath(errors)).toEqual({ 'a.0': ['is bad', 'is worse'], '': ['is bad'] })
  })

  it('treats keys as data', () => {
    const messages = byPath([error({ source: ['__proto__'] })])
    expect(Object.entries(messages)).toEqual([['__proto__', ['is bad']]])
    expect(messages['constructor']).toBeUndefined()
  })
})

describe('toProblem', () => {
  it("gives 422 and a pointer for each of the caller's faults", () => {
    expect(toProblem(left(toTags.decode({ labels: [{ name: 1 }], pin: '1' })))).toEqual({
      type: 'about:blank',
      title: 'Unprocessable Content',
      status: 422,
      detail: 'The input is not valid.',
      errors: [{ code: 'invalid_type', detail: 'expected string, received number', pointer: '#/labels/0/name' }],
    })
  })

  it('escapes pointers as URI fragments', () => {
    const sources = [[], [''], ['a/b', 'm~n'], ['c%d e'], ['é😀\ud800']]
    expect(toProblem(sources.map((source) => error({ source }))).errors.map(({ pointer }) => pointer)).toEqual([
      '#',
      '#/',
      '#/a~1b/m~0n',
      '#/c%25d%20e',
      '#/%C3%A9%F0%9F%98%80%EF%BF%BD',
    ])
  })

  it.each([
    ['invalid_mapping', 500],
    ['threw', 500],
    ['invalid_target', 500],
    ['load_failed', 502],
    ['aborted', 503],
    ['timeout', 504],
  ])('gives %s the status %i, and keeps its details back', (code, status) => {
    const problem = toProblem([error({ source: ['a'] }), error({ code, message: 'internal' })])
    expect(problem).toMatchObject({ status, errors: [{ pointer: '#/a' }] })
    expect(JSON.stringify(problem)).not.toContain('internal')
  })

  it('shows no input value, though a cause holds it', () => {
    const errors = left(toTags.decode({ labels: [], pin: 'secret' }))
    expect(draw(errors)).toContain('secret')
    expect(JSON.stringify(toProblem(errors))).not.toContain('secret')
  })
})

it('no renderer throws, whatever it is given', () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  const unreadable = Object.defineProperty(new Error(), 'message', { get: () => proxy.message })
  const anything = fc.oneof(
    fc.anything({ withBigInt: true, withNullPrototype: true, withMap: true }),
    fc.integer({ min: 0, max: 2 }),
  )
  fc.assert(
    fc.property(anything, (chosen) => {
      const value = typeof chosen === 'number' ? [proxy, unreadable, Symbol()][chosen] : chosen
      expect(draw([error({ source: ['a'], cause: value })])).toBe('a: is bad')
      for (const errors of [value, [value], [error({ source: value, position: value })]]) {
        expect([draw, byPath, toProblem].map((render) => typeof render(errors))).toEqual(['string', 'object', 'object'])
      }
    }),
  )
})
