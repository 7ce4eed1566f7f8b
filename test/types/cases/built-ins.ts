import type { Either } from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import type { Option } from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as Dates from 'routelens/Dates'
import * as M from 'routelens/Mapping'
import type { MappingErrors } from 'routelens/MappingError'
import * as Registry from 'routelens/Registry'
import * as Rows from 'routelens/Rows'
import { expectTypeOf } from 'vitest'

type State = 'open' | 'closed'
type Result<A> = Either<MappingErrors, A>
declare const valueOf: <A>(result: Result<A>) => A

const State = t.keyof({ open: null, closed: null })
const Source = t.type({
  text: t.string,
  state: State,
  maybe: K.nullable(State),
  count: t.Int,
  at: K.date,
  states: t.array(K.nullable(State)),
  grid: t.array(t.array(t.Int)),
})

// Generic check points keep literal and branded types.
const kept = pipe(
  M.from(Source),
  M.route('state', C.nonEmpty, C.minLength(1), C.maxLength(9), C.matches(/o/), C.email, 'validated'),
  M.route('count', C.min(0), C.max(9), 'bounded'),
  M.route('at', C.min(new Date(0)), 'at'),
  M.route('maybe', C.required, 'required'),
  M.route('maybe', C.ifPresent(C.minLength(1)), 'present'),
  M.route('maybe', C.toOption, 'option'),
  M.route(
    'count',
    C.keepIf((count) => count > 0),
    'kept',
  ),
  M.route('state', C.blankToAbsent, 'filled'),
  M.route('text', C.oneOf(['open', 'closed']), 'narrowed'),
  M.route(
    'states',
    C.filter((state) => state !== null),
    C.at(0),
    'first',
  ),
  M.route('grid', C.flatten, C.each(C.min(0)), 'flat'),
  M.build,
)
const one = valueOf(kept.decode({}))
expectTypeOf(one.validated).toEqualTypeOf<State>()
expectTypeOf(one.bounded).toEqualTypeOf<t.Int>()
expectTypeOf(one.at).toEqualTypeOf<Date>()
expectTypeOf(one.required).toEqualTypeOf<State>()
expectTypeOf(one.present).toEqualTypeOf<State | null>()
expectTypeOf(one.option).toEqualTypeOf<Option<State>>()
expectTypeOf(one.kept).toEqualTypeOf<t.Int | undefined>()
expectTypeOf(one.filled).toEqualTypeOf<State | undefined>()
expectTypeOf(one.narrowed).toEqualTypeOf<State>()
expectTypeOf(one.first).toEqualTypeOf<State | undefined>()
expectTypeOf(one.flat).toEqualTypeOf<Array<t.Int>>()

// Tables give their literal types.
const converted = pipe(
  M.from(Source),
  M.route('text', C.toNumber, 'bare'),
  M.route('text', C.toNumber({ decimal: ',' }), 'named'),
  M.route('text', C.lookup({ o: 'open', c: 'closed' }), 'state'),
  M.route('maybe', C.lookup({ open: 1 }, { fallback: 0 }), 'flag'),
  M.route('count', C.lookup(new Map([[1, true]])), 'mapped'),
  M.route('count', C.ranges([{ max: 1, value: 'open' }, { value: 'closed' }]), 'band'),
  M.route(
    [],
    C.concat(
      C.map((source) => [source.text]),
      C.map((source) => source.text.split('')),
    ),
    'texts',
  ),
  M.build,
)
const two = valueOf(converted.decode({}))
expectTypeOf([two.bare, two.named]).toEqualTypeOf<Array<number>>()
expectTypeOf(two.state).toEqualTypeOf<State>()
expectTypeOf(two.flag).toEqualTypeOf<0 | 1>()
expectTypeOf(two.mapped).toEqualTypeOf<boolean>()
expectTypeOf(two.band).toEqualTypeOf<State>()
expectTypeOf(two.texts).toEqualTypeOf<Array<string>>()

const Target = t.type({ state: State, count: t.Int, size: t.number, tags: t.array(t.string), at: K.date })

export const held = pipe(
  M.between(Source, Target),
  M.route('maybe', C.required, C.nonEmpty, 'state'),
  M.route('text', C.trim, C.toInt, C.min(0), 'count'),
  M.route('text', C.toNumber, 'size'),
  M.route('state', C.lookup({ open: ['new'] }, { fallback: [] }), 'tags'),
  M.route('text', Dates.parse('yyyy'), 'at'),
  M.build,
)

export const untyped = pipe(
  M.to(Target),
  M.route('a', C.minLength(1), C.email, C.oneOf(['open']), 'state'),
  M.route('b', C.required, C.toInt, C.min(0), 'count'),
  M.route('c', C.toNumber, 'size'),
  M.route('d', C.flatten, C.nonEmpty, 'tags'),
  M.route('e', C.at(0), C.isoDate, 'at'),
  M.build,
)

const draft = M.between(Source, Target)
// @ts-expect-error shut
pipe(draft, M.route('text', C.lookup({ o: 'open', c: 'shut' }), 'state'))
// @ts-expect-error shut
pipe(draft, M.route('text', C.lookup({ o: 'open' }, { fallback: 'shut' }), 'state'))
// @ts-expect-error Sized
pipe(draft, M.route('count', C.minLength(1), 'count'))
// @ts-expect-error Date && number | bigint
pipe(draft, M.route('at', C.min(0), 'at'))
// @ts-expect-error string && open
pipe(draft, M.route('text', C.nonEmpty, 'state'))
// @ts-expect-error ToNumber
pipe(draft, M.route('at', C.toNumber, 'size'))
// @ts-expect-error ToNumber
pipe(draft, M.route([], C.toNumber, 'size'))
const positive = C.keepIf((count: t.Int) => count > 0)
// @ts-expect-error undefined
pipe(draft, M.route('count', positive, 'count'))

type Target = t.TypeOf<typeof Target>
expectTypeOf(Rows.all(held)([])).toEqualTypeOf<Result<Array<Target>>>()
expectTypeOf(Rows.indexBy(held, 'state')([])).toEqualTypeOf<Result<Map<State, Target>>>()
expectTypeOf(Rows.indexBy(held, (row) => row.size + 1)([])).toEqualTypeOf<Result<Map<number, Target>>>()

class Money {
  private constructor(readonly cents: number) {}
}
const registry = pipe(Registry.of(held), Registry.add(kept, Source.is), Registry.merge(Registry.of()))
expectTypeOf(Registry.map(registry)({})).toEqualTypeOf<Result<Target | typeof one>>()
expectTypeOf(Registry.map(registry, { target: Target })({})).toEqualTypeOf<Result<Target>>()
expectTypeOf(Registry.decode(registry, { source: Source, target: Money })({})).toEqualTypeOf<Result<Money>>()
expectTypeOf(valueOf(Registry.get(Money, Target)(registry))).toEqualTypeOf<M.Mapping<Money, Target>>()
