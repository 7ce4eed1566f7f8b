// An editor shows the start of a message, so the cause has to be there.
import { join } from 'node:path'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { errorsIn, serviceOf } from './compiler.js'

const path = join(import.meta.dirname, 'cases/messages.ts')
const wide = Array.from({ length: 30 }, (_, index) => `field${index}: t.string`).join()

const causes = [
  ['pipe(draft, M.auto(), M.build)', 'no route to author'],
  ['pipe(draft, M.auto(), M.strict, M.build)', 'no route to author'],
  ['pipe(draft, M.auto(), M.context<{ site: string }>(), M.build)', 'no route to author'],
  ["pipe(draft, M.auto(), M.route('login', 'field0'), M.build)", 'no route to author'],
  ['pipe(draft, M.auto(), shared, M.build)', 'no route to author'],
  ['pipe(M.to(t.type({ id: t.string })), M.build)', 'no route to id'],
  ['pipe(M.extend(plain, { target: t.type({ name: t.string, age: t.number }) }), M.build)', 'no route to age'],
  ['M.build(pipe(draft, M.auto()))', 'no route to author'],
  ['pipe(draft, M.auto, M.build)', 'write M.auto()'],
] as const

const head = `import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
const draft = M.between(t.type({ ${wide}, login: t.string }), t.type({ ${wide}, author: t.string }))
const shared = M.shared((some: M.Draft<unknown, { field0: string }>) => pipe(some, M.constant('a', 'field0')))
const plain = pipe(M.from(t.type({ user_name: t.string })), M.route('user_name', 'name'), M.build)
const dated = pipe(M.from(t.type({ opened_at: K.isoDate })), M.route('opened_at', 'opened'), M.build)
`
const text = head + causes.map(([code]) => code).join('\n')
const service = serviceOf(new Map([[path, text]]), { declaration: false })
const firstLine = head.split('\n').length - 1

it.for(causes.map(([code, cause], index) => ({ code, cause, index })))('$code says $cause', ({ cause, index }) => {
  const error = errorsIn(service, path).find(({ line }) => line === firstLine + index)
  expect(error?.message.split('\n')[0]?.slice(0, 120)).toContain(cause)
})

describe('a hover', () => {
  const hover = (name) =>
    ts.displayPartsToString(service.getQuickInfoAtPosition(path, text.indexOf(`${name} =`))?.displayParts)

  it('prints the source type once', () => expect(hover('plain').match(/user_name/g)).toHaveLength(1))
  it('prints a wire type that differs', () => expect(hover('dated')).toMatch(/opened_at: Date[^]*opened_at: string/))
})
