import { join } from 'node:path'
import { expect, it } from 'vitest'
import { serviceOf } from './compiler.js'

/** Steps with a `|` for the cursor, and some of what an editor must offer there. */
const table: ReadonlyArray<readonly [string, ReadonlyArray<string>]> = [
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
]

const textOf = (step: string): string => `import { pipe } from 'fp-ts/lib/function.js'
  import * as C from 'routelens/CheckPoint'
  import * as M from 'routelens/Mapping'
  import { start, toLabel } from './codecs.js'
  pipe(start, M.route('html_url', 'htmlUrl'), ${step})`

const files = table.map(([step, names], index) => ({
  step,
  names,
  path: join(import.meta.dirname, `cases/editing-${index}.ts`),
}))
const service = serviceOf(new Map(files.map(({ path, step }) => [path, textOf(step).replace('|', '')])))

it.each(files)('completes $step', ({ step, names, path }) => {
  const offered = service.getCompletionsAtPosition(path, textOf(step).indexOf('|'), {})?.entries.map(({ name }) => name)
  expect(offered).toEqual(expect.arrayContaining([...names]))
})
