import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { frozen } from '../../support/results.js'

export const RawLabel = t.type({ name: t.string, color: t.string })
export const Raw = t.type({
  html_url: t.string,
  body: K.nullable(t.string),
  created_at: t.string,
  user: t.type({ login: t.string, id: t.number }),
  labels: t.array(RawLabel),
})
export const Tag = t.type({ title: t.string })
export const Issue = t.type({
  htmlUrl: t.string,
  description: t.string,
  createdAt: K.date,
  author: t.type({ name: t.string }),
  tags: t.array(Tag),
  provider: t.literal('github'),
})
export const toTag = pipe(M.between(RawLabel, Tag), M.route('name', C.trim, C.nonEmpty, 'title'), M.build)
export const stamps = pipe(
  M.between(t.type({ created_at: t.string }), t.type({ createdAt: K.date })),
  M.route('created_at', C.isoDate, 'createdAt'),
  M.build,
)
export const toIssue = pipe(
  M.between(Raw, Issue),
  M.auto(),
  M.include(stamps),
  M.route('body', C.orElse(''), C.trim, 'description'),
  M.route('user.login', 'author.name'),
  M.route('labels', C.each(C.nested(toTag)), 'tags'),
  M.constant('github', 'provider'),
  M.build,
)
export const label = (name) => ({ name, color: 'red' })
export const raw = frozen({
  html_url: 'https://example.com/1',
  body: null,
  created_at: '2024-05-17T09:30:00Z',
  user: { login: 'ada', id: 1, password: 'secret' },
  labels: [label(' bug '), label('ui'), label('p1')],
  password: 'secret',
})

/** A mapping of one route from `a` to `b`. */
export const one = (from, checkPoints, to) =>
  pipe(M.between(t.type({ a: from }), t.type({ b: to })), M.route('a', ...checkPoints, 'b'), M.build)
