import { join } from 'node:path'
import { expect, it } from 'vitest'
import { serviceOf } from './compiler.js'

const path = join(import.meta.dirname, 'cases/editing.ts')
const texts = new Map([[path, '']])
const service = serviceOf(texts)

/** What an editor offers where the step has a `|`. */
const offered = (step: string): ReadonlyArray<string> => {
  const text = `import { pipe } from 'fp-ts/lib/function.js'
    import * as C from 'routelens/CheckPoint'
    import * as M from 'routelens/Mapping'
    import { start, toLabel } from './codecs.js'
    pipe(start, M.route('html_url', 'htmlUrl'), ${step})`
  texts.set(path, text.replace('|', ''))
  return service.getCompletionsAtPosition(path, text.indexOf('|'), {})?.entries.map(({ name }) => name) ?? []
}

it.each([
  [`M.route('|')`, ['html_url', 'user', 'labels']],
  [`M.route('|', 'body')`, ['html_url', 'user', 'labels']],
  [`M.route('user.|', 'body')`, ['user.login', 'user.id']],
  [`M.route('user.lo|', C.trim, 'body')`, ['user.login']],
  [`M.route('labels.*.|', 'body')`, ['labels.*.name', 'labels.*.color']],
  [`M.route('user.login', '|')`, ['htmlUrl', 'author', 'note']],
  [`M.route('user.login', 'author.|')`, ['author.name', 'author.id']],
  [`M.route('body', C.orElse(''), C.trim, 'author.|')`, ['author.name', 'author.id']],
  [`M.route('user', C.map((user) => user.|), 'body')`, ['login', 'id']],
  [`M.routes({ body: 'user.|' })`, ['user.login', 'user.id']],
  [`M.constant('x', 'author.|')`, ['author.name']],
  [`M.ignore('|')`, ['note', 'closedAt']],
  [`M.include(toLabel, { from: 'labels.0', to: '|' })`, ['author']],
])('completes %s', (step, names) => {
  expect(offered(step)).toEqual(expect.arrayContaining(names))
})
