import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'

export const Label = t.type({ name: t.string })
export const Raw = t.type({
  html_url: t.string,
  number: t.number,
  body: K.nullable(t.string),
  created_at: t.string,
  user: t.type({ login: t.string, id: t.number }),
  assignee: K.nullable(t.type({ login: t.string, id: t.number })),
  labels: t.array(t.type({ name: t.string, color: t.string })),
  pair: t.tuple([t.string, t.number]),
  meta: t.record(t.string, t.number),
  tags: K.set(t.string),
  scores: K.map(t.string, t.number),
  'a.b': t.type({ '*': t.boolean }),
})
export const Issue = t.intersection([
  t.type({
    htmlUrl: t.string,
    body: t.string,
    length: t.number,
    state: t.keyof({ open: null, closed: null }),
    createdAt: K.date,
    author: t.type({ name: t.string, id: t.number }),
    labels: t.array(Label),
  }),
  t.partial({ note: t.string, closedAt: K.nullable(K.date) }),
])
export type Raw = t.TypeOf<typeof Raw>
export type Issue = t.TypeOf<typeof Issue>
export type Label = t.TypeOf<typeof Label>

export const start = M.between(Raw, Issue)
export const open = M.from(Raw)
export const toLabel = pipe(M.between(Label, Label), M.auto(), M.build)

export interface Tree {
  name: string
  kids: Array<Tree>
}
export const Tree: t.Type<Tree> = t.recursion('Tree', () => t.type({ name: t.string, kids: t.array(Tree) }))

/** Stands for the result of a mapping, so that a case can state its type. */
export declare const resultOf: <T>(mapping: M.Blueprint<never, T, never>) => T
