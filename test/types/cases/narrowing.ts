import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { expectTypeOf } from 'vitest'

const Owner = t.type({ owner: t.string })
const idOr = <Id extends t.Mixed>(id: Id) => t.type({ owner: t.union([t.string, t.type({ id })]) })

pipe(M.between(idOr(t.string), Owner), M.route(P.firstOf('owner.id', 'owner'), 'owner'), M.build)

// With a null id, the object itself is the first value.
const nullId = M.between(idOr(K.nullable(t.string)), Owner)
// @ts-expect-error the source gives
pipe(nullId, M.route(P.firstOf('owner.id', 'owner'), 'owner'))

// @ts-expect-error the source gives
pipe(M.between(idOr(t.string), Owner), M.route(P.firstOf('owner', 'owner.id'), 'owner'))

// Generic code cannot know whether the wire type is the source type.
export const labelled = <S, W>(codec: t.Type<S, W>): M.Mapping<S, string, W> => {
  const mapping = M.custom(codec, t.string, () => E.right('label'))
  expectTypeOf(mapping.decode).toBeFunction()
  return pipe(mapping, M.configure({}))
}

const Ticket = t.type({ state: t.keyof({ open: null, closed: null }), level: t.union([t.literal(1), t.literal(2)]) })
const ticket = M.from(Ticket)

export const toCodes = pipe(
  ticket,
  M.route('state', C.lookup({ open: 'O', closed: 'C' }, { exhaustive: true }), 'code'),
  M.route('level', C.lookup({ 1: 'low', '2': 'high' }, { exhaustive: true }), 'level'),
  M.build,
)
expectTypeOf<M.TargetOf<typeof toCodes>>().toEqualTypeOf<{ code: 'O' | 'C'; level: 'low' | 'high' }>()

// @ts-expect-error '"closed"' is not assignable
pipe(ticket, M.route('state', C.lookup({ open: 'O' }, { exhaustive: true }), 'code'))

// @ts-expect-error '2' is not assignable
pipe(ticket, M.route('level', C.lookup(new Map([[1 as const, 'low']]), { exhaustive: true }), 'level'))

pipe(M.from(t.type({ on: t.boolean })), M.route('on', C.lookup({ true: 'Y', false: 'N' }, { exhaustive: true }), 'on'))

const size = (state: string) => state.length
// @ts-expect-error wrap a plain function in C.map
pipe(ticket, M.route('state', size, 'size'))
