import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as L from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { right } from '../support/results.js'

export const dotted = (paths) => paths.map((path) => path.join('.'))
export const sources = (...args) => dotted(L.sourcesOf(...args))
export const targets = (...args) => dotted(L.targetsOf(...args))
export const unread = (...args) => dotted(L.unread(...args))
export const lines = (mapping) =>
  L.routes(mapping).map(({ sources, checkPoints, target }) =>
    [dotted(sources).join('|'), ...checkPoints, target.join('.')].join(' > '),
  )
export const texts = (...keys) => t.type(Object.fromEntries(keys.map((key) => [key, t.string])))
export const build = (start, ...steps) => right(M.verify(pipe(start, ...steps, M.build)))
export const SKIP = { opaque: 'skip' }

export const Label = texts('label_name', 'colour')
export const toTag = build(M.from(Label), M.route('label_name', C.lower, 'name'))
export const Row = t.type({
  id: t.number,
  heading: t.string,
  user: texts('login', 'email'),
  labels: t.array(Label),
  secret: t.string,
})
export const Issue = t.type({
  id: t.number,
  title: t.string,
  author: texts('name'),
  tags: t.array(texts('name')),
  kind: t.string,
})
export const toIssue = build(
  M.between(Row, Issue),
  M.auto(),
  M.route('heading', C.trim, C.annotate({ label: 'Title' }), C.nonEmpty, 'title'),
  M.route('user.login', 'author.name'),
  M.route('labels', C.each(C.nested(toTag)), 'tags'),
  M.constant('issue', 'kind'),
)

export const Node = t.recursion('Node', () => t.type({ label: t.string, note: t.string, kids: t.array(Node) }))
export const Tree = t.recursion('Tree', () => t.type({ name: t.string, children: t.array(Tree) }))
export const toTree = pipe(
  M.between(Node, Tree),
  M.route('label', 'name'),
  M.route('kids', C.each(C.nested(M.lazy(() => toTree))), 'children'),
  M.build,
)
