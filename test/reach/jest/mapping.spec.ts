// Runs under Jest and ts-jest as they come, in a CommonJS project.
/* eslint-disable @typescript-eslint/no-require-imports -- `require` is how Jest loads a module. */
import * as E from 'fp-ts/Either'
import { pipe } from 'fp-ts/function'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import * as Xml from 'routelens/Xml'

const { core, run } = require('./core.js')
const { wings } = require('./wings.js')

test('a typed mapping runs', () => {
  const toUser = pipe(M.from(t.type({ name: t.string })), M.route('name', C.trim, 'login'), M.build)
  const user: E.Either<unknown, { login: string }> = toUser.decode({ name: ' ada ' })
  expect(user).toEqual(E.right({ login: 'ada' }))
  // @ts-expect-error The types are there, and are not `any`.
  pipe(M.from(t.type({ name: t.string })), M.route('nmae', 'login'))
})

// `Xml.validate` needs libxml2-wasm, which only an `import()` can load.
const uses = { ...core, ...wings }
delete uses['routelens/Xml']

test.each(Object.keys(uses))('%s works', async (name) => {
  expect(await run({ [name]: uses[name] }, (one: string) => require(one))).toEqual([name])
})

test('routelens/Xml writes', () => {
  expect(Xml.write({ root: 'id', declaration: false })(7)).toEqual(E.right('<id>7</id>'))
})
