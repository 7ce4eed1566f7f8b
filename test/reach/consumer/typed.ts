// A library that exports inferred mappings, so that its declarations must be able to name their types.
import * as fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import type { Lens } from 'monocle-ts/lib/Lens.js'
import { Mapping } from 'routelens'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Dates from 'routelens/Dates'
import * as Laws from 'routelens/Laws'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as MappingError from 'routelens/MappingError'
import * as PathFinder from 'routelens/PathFinder'
import * as P from 'routelens/Point'
import * as Registry from 'routelens/Registry'
import * as Rows from 'routelens/Rows'
import * as Spec from 'routelens/Spec'
import * as SpecFile from 'routelens/SpecFile'
import * as Xml from 'routelens/Xml'

type Same<X, Y> = 0 extends 1 & X ? false : [X, Y] extends [Y, X] ? true : false
declare const holds: <Claim extends true>() => Claim

const Row = t.type({
  user_id: t.number,
  profile: t.type({ name: t.string, bio: K.nullable(t.string) }),
  tags: t.array(t.type({ name: t.string })),
  seen_at: K.isoDate,
})
const User = t.type({ userId: t.number, name: t.string, seenAt: K.date })

export const draft = pipe(M.between(Row, User), M.auto())
export const toUser = pipe(draft, M.route('profile.name', C.trim, 'name'), M.build)
export const user = toUser.decode({})
holds<Same<typeof user, E.Either<MappingError.MappingErrors, { userId: number; name: string; seenAt: Date }>>>()

export const toCard = pipe(
  Mapping.from(Row),
  M.route(
    'profile.bio',
    C.orElse(''),
    C.map((bio) => bio.length),
    'about.length',
  ),
  M.route('seen_at', Dates.format('yyyy'), 'year'),
  M.routes({ tags: 'tags.*.name' }),
  M.include(toUser, { to: 'user' }),
  M.build,
)
type Card = { about: { length: number }; year: string; tags: Array<string>; user: t.TypeOf<typeof User> }
holds<Same<M.TargetOf<typeof toCard>, Card>>()

export const toPascal = pipe(M.from(Row), M.discover(PathFinder.convention('pascal')), M.build)
holds<Same<M.TargetOf<typeof toPascal>['UserId'], number>>()

export const toGreeting = pipe(
  M.from(Row),
  M.context<{ greeting: string }>(),
  M.compute((row, { greeting }) => greeting + row.profile.name, 'text'),
  M.build,
)
export const toHello = M.configure({ context: { greeting: 'Hello, ' } })(toGreeting)
export const toName = M.configure({ only: ['name'] })(toUser)
holds<Same<M.TargetOf<typeof toName>, { name: string }>>()

class Money {
  constructor(readonly cents: number) {}
}
export const MoneyCodec = K.instance(Money, { cents: t.number }, ({ cents }) => new Money(cents))

const teams = A.source({ name: 'teams', codec: t.string, load: (id: number) => TE.right(String(id)) })
export const toMember = pipe(M.from(Row), A.load('user_id', teams, 'team'), A.build)
export const member = toMember.decode({})
holds<Same<typeof member, TE.TaskEither<MappingError.MappingErrors, { team: string }>>>()

export const patch = M.partial(toUser)
export const back = M.reverse(toUser)
export const codec = M.toCodec(toUser)
export const tidy = C.chain(C.orElse(''), C.trim, C.toNumber)
export const parts = [C.orElse([]), C.ifPresent(C.isoDate), C.each(C.trim), C.toNumber] as const
export const name: Lens<t.TypeOf<typeof Row>, string> = P.lens('profile.name')
export const registry = Registry.of(toUser, toCard)
export const users = Rows.partition(toUser)([{}])
export const routes = Lineage.routes(toUser)
export const problem = pipe(user, E.mapLeft(MappingError.toProblem))
export const parsed = Spec.parse('version: 1')
export const read = SpecFile.read('user.yaml')
export const xml = Xml.write({ root: 'user' })({})
export const lawful = Laws.roundTrip(toUser, fc.record({ user_id: fc.nat() }))

// @ts-expect-error `name` has no route.
pipe(draft, M.build)
// @ts-expect-error The source has no such path.
pipe(draft, M.route('profile.nmae', 'name'))
// @ts-expect-error A number is no text.
pipe(draft, M.route('user_id', 'name'))
// @ts-expect-error It has no context yet.
toGreeting.decode({})
