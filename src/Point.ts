// Signatures over untyped functions, which check their arguments when a mapping resolves. Each `as never` joins the two.
import * as floor from './model/optics.js'
import * as finding from './reshape/find/find.js'
import * as others from './reshape/rest.js'
import * as tuples from './reshape/tuple.js'
import type { Find, Finding, MatchValue, Rest, Tuple } from './types/find.js'
import type { PathIn, PathText } from './types/path.js'
import type { AnyLens, AnyOptional, FirstOf, Method, PathLens, PathOptional, Point, Setter } from './types/point.js'
import type { Fixed } from './types/tools.js'

export type { Find, Rest, Tuple } from './types/find.js'
export type {
  AnyLens,
  AnyOptional,
  FirstOf,
  Located,
  Method,
  PathLens,
  PathOptional,
  Point,
  Setter,
} from './types/point.js'

/**
 * A path as a monocle-ts `Lens`. Setting makes a copy, and keeps prototypes. A route treats it as its path.
 * @example
 * const login = P.lens('user.login')
 * login.get({ user: { login: 'ada' } }) // => 'ada'
 * login.set('eve')({ user: { login: 'ada' } }) // => { user: { login: 'eve' } }
 */
export const lens: <S, const P extends PathText>(
  path: PathIn<S, P>,
) => unknown extends S ? AnyLens<P> : PathLens<S, P> = floor.lens as never

/**
 * A path as a monocle-ts `Optional`, which finds and sets nothing where the value is absent.
 * @example P.optional('tags.0').getOption({ tags: ['tea'] }) // => O.some('tea')
 */
export const optional: <S, const P extends PathText>(
  path: PathIn<S, P>,
) => unknown extends S ? AnyOptional<P> : PathOptional<S, P> = floor.optional as never

/**
 * The whole source, or the whole target.
 * @example
 * const toEvent = pipe(M.from(t.type({ id: t.number })), M.route(P.whole, 'payload'), M.build)
 * toEvent.decode({ id: 7 }) // => E.right({ payload: { id: 7 } })
 */
export const whole: AnyLens<readonly []> = floor.whole as never

/**
 * Reads the first of some points whose value is neither absent nor `null`.
 * @example
 * const User = t.type({ nick: K.nullable(t.string), login: t.string })
 * const toCard = pipe(M.from(User), M.route(P.firstOf('nick', 'login'), 'name'), M.build)
 * toCard.decode({ nick: null, login: 'ada' }) // => E.right({ name: 'ada' })
 */
export const firstOf: <const Points extends readonly [Point, ...Array<Point>]>(...points: Points) => FirstOf<Points> =
  floor.firstOf as never

/**
 * Reads what a method of the source returns when it is called with no arguments.
 * @example
 * class Clock {
 *   hour = () => 9
 * }
 * const toTime = pipe(M.from(K.instance(Clock, {})), M.route(P.method('hour'), 'hour'), M.build)
 * toTime.map(new Clock()) // => E.right({ hour: 9 })
 */
export const method: <Name extends string>(name: Name) => Method<Name> = floor.method as never

/**
 * Writes by calling a method of the built target with the value. A target field without a route is then found at run
 * time and not by the compiler.
 * @example
 * class Post {
 *   tags: Array<string> = []
 *   addTag(tag: string) { this.tags.push(tag) }
 * }
 * const draft = M.between(t.type({ tag: t.string }), K.instance(Post, {}))
 * const toPost = pipe(draft, M.route('tag', P.setter('addTag')), M.build)
 * pipe(toPost.decode({ tag: 'tea' }), E.map((post) => post.tags)) // => E.right(['tea'])
 */
export const setter: <Name extends string>(name: Name) => Setter<Name> = floor.setter as never

/**
 * Picks the first element of a list that has some fields, and then the path `inner` in it. It stands at either end of a
 * route, and is a monocle-ts `Lens`: setting updates that element or appends one, and setting absence leaves no stub.
 * @example
 * const phone = P.find('telecom', { system: 'phone' }, 'value')
 * phone.get({ telecom: [{ system: 'phone', value: '555' }] }) // => '555'
 * phone.set('555')({ telecom: [] }) // => { telecom: [{ system: 'phone', value: '555' }] }
 */
export const find: <
  const List extends PathText,
  const Match extends Readonly<Record<string, MatchValue>>,
  const Inner extends PathText | Finding = readonly [],
>(
  list: List,
  match: Match,
  inner?: Inner,
) => Find<List, Match, Fixed<Inner>> = finding.find as never

/**
 * Reads several points, and gives their values as one list.
 * @example
 * const Person = t.type({ first: t.string, last: t.string })
 * const toCard = pipe(M.from(Person), M.route(P.tuple('first', 'last'), C.join(' '), 'name'), M.build)
 * toCard.decode({ first: 'Ada', last: 'King' }) // => E.right({ name: 'Ada King' })
 */
export const tuple: <const Points extends readonly [Point, ...Array<Point>]>(...points: Points) => Tuple<Points> =
  tuples.tuple as never

/**
 * Reads the keys of the source that no other route of the mapping reads, as one object.
 * @example
 * const toItem = pipe(M.from(t.record(t.string, t.string)), M.route('id', 'id'), M.route(P.rest, 'extras'), M.build)
 * toItem.decode({ id: '7', size: 'S' }) // => E.right({ id: '7', extras: { size: 'S' } })
 */
export const rest: Rest = others.rest as never
