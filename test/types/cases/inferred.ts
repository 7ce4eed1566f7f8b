import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { expectTypeOf } from 'vitest'
import * as F from 'routelens/PathFinder'
import { z } from 'zod'
import { Label, open, Raw, resultOf, start, toLabel, Tree } from './codecs.js'

export const paths = pipe(
  open,
  M.routes({ names: 'labels.*.name', first: 'labels.0.name', second: 'pair.1', any: 'meta.x', star: ['a.b', '\\*'] }),
  M.route('assignee.login', 'people.assignee'),
  M.route('user.login', 'people.author'),
  M.route('labels.*.color', 'lines.*.hue'),
  M.constant(1, 'lines.*.count'),
  M.constant({ tags: ['a'] }, 'fixed'),
  M.compute((raw) => raw.number > 0, 'positive'),
  M.when((raw) => raw.number > 0, M.route('number', 'number')),
  M.include(toLabel, { from: 'labels.0', to: 'label' }),
  M.build,
)
expectTypeOf(resultOf(paths)).toEqualTypeOf<{
  names: Array<string>
  first?: string
  second: number
  any?: number
  star: boolean
  people: { assignee?: string; author: string }
  lines: Array<{ hue: string; count: 1 }>
  fixed: { tags: Array<string> }
  positive: boolean
  number?: number
  label: { name?: string }
}>()

export const checks = pipe(
  open,
  M.route('body', C.orElse(0), 'orElse'),
  M.route('body', C.ifPresent(C.map((text) => text.length)), 'ifPresent'),
  M.route('assignee.login', C.ifPresent(C.chain(C.trim, C.map((text) => text.length), (n) => E.right(n > 1))), 'chain'),
  M.route('body', C.refine((text) => text !== null, 'is empty'), C.refine((text) => text.length > 1, 'is short'), 'refine'),
  M.route('labels', C.each(C.map((label) => label.color)), C.each(C.trim), 'each'),
  M.route('tags', C.each((tag) => E.right(tag.length)), 'set'),
  M.route('meta', C.values(C.map((n) => n.toFixed())), 'record'),
  M.route('scores', C.values(C.map((n) => n.toFixed())), 'map'),
  M.route('html_url', C.json, C.decode(t.array(K.isoDate)), 'codec'),
  M.route('html_url', C.json, C.decode(toLabel), C.map((label) => label.name), 'mapping'),
  M.route('html_url', C.decode(z.string().transform(Number)), 'zod'),
  M.route('number', C.annotate({ label: 'Number' }), C.twoWay(C.map((n) => n.toFixed()), C.map((text) => text.length)), 'twoWay'),
  M.route('labels', C.each(C.chain(C.nested(toLabel), C.scoped((label, { source }) => E.right(label.name + source.html_url)))), 'scoped'),
  M.route('body', C.required, C.annotate({}), 'required'),
  M.route('labels', C.filter((label) => label.color !== ''), C.at(0), C.ifPresent(C.nested(toLabel)), 'at'),
  M.build,
)
expectTypeOf(resultOf(checks)).toEqualTypeOf<{
  orElse: string | 0
  ifPresent: number | null
  chain?: boolean
  refine: string
  each: Array<string>
  set: Set<number>
  record: { [key: string]: string }
  map: Map<string, string>
  codec: Array<Date>
  mapping: string
  zod: number
  twoWay: string
  scoped: Array<string>
  required: string
  at?: Label
}>()

// Generic functions take their type from the route, wherever they stand.
export const generic = pipe(
  open,
  M.route('number', 'number'),
  M.route('labels', C.at(0), C.required, C.map((label) => label.color), 'first'),
  M.route('labels.*.name', C.each(C.required), C.chain(C.at(0), C.required, C.trim), 'inner'),
  M.route('body', C.chain(C.required, C.map((text) => text.length)), E.right, 'right'),
  M.route('body', C.keepIf((text) => text !== null), C.orElse(false), 'kept'),
  M.build,
)
expectTypeOf(resultOf(generic)).toEqualTypeOf<{ number: number; first: string; inner: string; right: number; kept: string | false }>()

// Check points that are made outside a route.
export const tidy = C.chain(C.orElse(''), C.trim, C.toNumber)
export const tidyAll = C.each(C.trim)
export const maybeDate = C.ifPresent(C.isoDate)
export const withUrl = C.scoped((n: number, { source }: C.Scope<{ html_url: string }>) => E.right(source.html_url + n))
expectTypeOf(tidyAll).toEqualTypeOf<C.CheckPoint<ReadonlyArray<string>, Array<string>>>()
pipe(start, M.route('body', tidy, 'length'), M.route('body', maybeDate, 'closedAt'), M.route('number', withUrl, 'body'))
pipe(start, M.route('body', C.ifPresent(C.isoDate), 'closedAt'), M.route('labels', C.each(C.map((l) => ({ name: l.color }))), 'labels'))
// @ts-expect-error html_url
pipe(M.between(t.type({ n: t.number }), Label), M.route('n', withUrl, 'name'))
// @ts-expect-error html_url
pipe(M.between(t.type({ n: t.number }), Label), M.route('n', C.chain(withUrl, C.trim), 'name'))
// @ts-expect-error null
pipe(start, M.route('body', C.ifPresent(C.trim), 'body'))
// @ts-expect-error string
pipe(start, M.route('labels', C.each(C.trim), 'labels.*.name'))
// @ts-expect-error 'Int' is not assignable to type 'string'
C.chain(C.toInt, C.trim)

// Ranks, overrides and removal.
const User = t.type({ user_id: t.number, secret: t.string, home: t.type({ zip_code: t.string, city: t.string }) })
export const copied = pipe(M.from(User), M.route('user_id', 'home.city'), M.auto(), M.ignore('secret'), M.build)
expectTypeOf(resultOf(copied)).toEqualTypeOf<{ user_id: number; home: { zip_code: string; city: number } }>()
const grown = pipe(M.extend(copied), M.route('secret', 'user_id'), M.constant(true, 'extra'), M.build)
expectTypeOf(resultOf(grown)).toEqualTypeOf<{ user_id: string; home: { zip_code: string; city: number }; extra: true }>()
pipe(M.from(Label), M.route('name', 'title'), M.after((result) => E.right({ title: result.title.trim() })), M.build)

export const camel = pipe(M.from(User), M.discover(F.convention('camel')), M.build)
expectTypeOf(resultOf(camel)).toEqualTypeOf<{ userId: number; secret: string; home: { zipCode: string; city: string } }>()
const Odd = t.type({ HTMLUrl: t.string, line2Text: t.string })
const shouted = pipe(M.from(Odd), M.discover(F.convention('constant')), M.build)
expectTypeOf(resultOf(shouted)).toEqualTypeOf<{ HTML_URL: string; LINE2_TEXT: string }>()
export const tree = pipe(M.from(Tree), M.discover(F.convention('pascal')), M.build)
expectTypeOf(resultOf(tree).Kids[0]?.Kids[0]?.Name).toEqualTypeOf<string | undefined>()
const untold = pipe(M.from(Label), M.discover(F.byName((name) => `x${name}`)), M.constant(1, 'n'), M.build)
expectTypeOf(resultOf(untold)['xname']).toBeUnknown()
expectTypeOf(resultOf(untold).n).toEqualTypeOf<1>()

const ids = M.between(t.type({ user_id: t.number }), t.type({ userId: t.number }))
pipe(ids, M.discover(F.convention('snake')), M.build)
pipe(ids, M.discover(F.combine(F.exact, F.withCheckPoints(C.trim)(F.folded))), M.build)
pipe(ids, M.discover(({ source }) => E.right(source.map(({ name }) => ({ from: [name], to: ['userId'] })))), M.build)
pipe(M.between(Raw, t.UnknownRecord), M.discover(F.copyAll), M.build)
// @ts-expect-error no route to userId
pipe(ids, M.discover(F.exact), M.build)

{
  const grouped = pipe(M.from(t.type({ id: t.number, mail: t.string })), M.auto(), M.group('admin', M.route('mail', 'mail')))
  const built = pipe(grouped, M.build)
  const filled = pipe(grouped, M.route('mail', 'mail'), M.build)
  expectTypeOf(resultOf(built)).toEqualTypeOf<{ id: number; mail?: string }>()
  expectTypeOf(resultOf(filled)).toEqualTypeOf<{ id: number; mail: string }>()
}
