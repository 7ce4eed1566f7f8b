// The interpreter takes over only where the JavaScript engine will not take generated source.
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { right } from '../support/results.js'

const Real = Function
const copy = () => pipe(M.from(t.type({ id: t.number })), M.auto(), M.build)
const generating = (construct) => vi.stubGlobal('Function', new Proxy(Real, { construct }))
const withSyntaxError = (_, args) => new Real(...args.slice(0, -1), `${args.at(-1)} }`)

beforeEach(({ task, skip }) => {
  skip(task.file.projectName === 'interpreted', 'nothing is generated')
  right(copy().decode({ id: 1 }))
})
afterEach(() => vi.unstubAllGlobals())

it('a syntax error in generated source is a bug of ours, with its stack', () => {
  generating(withSyntaxError)
  const [error, ...others] = copy().decode({ id: 1 }).left
  expect(error).toMatchObject({ code: 'threw', message: expect.stringContaining('bug in routelens') })
  expect(error.cause).toBeInstanceOf(SyntaxError)
  expect(others).toEqual([])
})

it('so is one in a part that is generated at its first call', () => {
  const Chain = t.recursion('Chain', () => t.partial({ next: Chain }))
  const mapping = pipe(M.from(t.partial({ chain: Chain })), M.route('chain', C.map(Boolean), 'has'), M.build)
  right(mapping.decode({}))
  generating(withSyntaxError)
  expect(mapping.decode({ chain: {} }).left).toMatchObject([
    { message: expect.stringContaining('bug in routelens'), cause: expect.any(SyntaxError) },
  ])
})

it.each([
  ['is too large', new RangeError('Maximum call stack size exceeded')],
  ['has been forbidden since', new EvalError('code generation is forbidden')],
])('source that %s is interpreted', (_, refusal) => {
  generating(() => {
    throw refusal
  })
  expect(right(copy().decode({ id: 1, other: 2 }))).toEqual({ id: 1 })
})

it("what a definition throws is kept as the fault's cause", () => {
  const cause = new TypeError('not yet')
  const mapping = M.lazy(() => {
    throw cause
  })
  expect(mapping.decode({}).left).toMatchObject([{ code: 'invalid_mapping', cause }])
})
