import { type } from 'arktype'
import { pipe } from 'fp-ts/lib/function.js'
import type { NonEmptyArray } from 'fp-ts/lib/NonEmptyArray.js'
import type { Option } from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import * as T from 'io-ts-types'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'
import * as v from 'valibot'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { resultOf } from './codecs.js'

const Snake = t.type({ zip_code: t.string })
const Camel = t.type({ zipCode: t.string })
const Row = t.type({
  home: T.optionFromNullable(Snake),
  homes: T.readonlyNonEmptyArray(Snake),
  age: K.option(t.string),
  size: K.withDefault(t.number, 1),
})
const View = t.type({ home: K.option(Camel), homes: K.nonEmptyArray(Camel), age: K.option(t.number), size: t.number })

export const toView = pipe(M.between(Row, View), M.auto(), M.route('age', C.ifSome(C.toNumber), 'age'), M.build)
expectTypeOf(resultOf(toView).homes).toEqualTypeOf<NonEmptyArray<{ zipCode: string }>>()

// @ts-expect-error age
pipe(M.between(Row, View), M.auto(), M.build)

const grown = pipe(
  M.from(Row),
  M.route('home.value.zip_code', 'zip'),
  M.route('age', C.ifSome(C.map((text) => text.length)), 'length'),
  M.build,
)
expectTypeOf(resultOf(grown).zip).toEqualTypeOf<string | undefined>()
expectTypeOf(resultOf(grown).length).toEqualTypeOf<Option<number>>()

const respelled = pipe(M.from(Row), M.discover(PathFinder.convention('camel')), M.build)
export const home: Option<{ zipCode: string }> = resultOf(respelled).home

// @ts-expect-error not assignable
K.withDefault(t.number, 'one')
// @ts-expect-error not assignable
K.like(Snake, Camel)
expectTypeOf(K.like(t.string.pipe(T.JsonFromString).pipe(Snake), Snake)._A).toEqualTypeOf<{ zip_code: string }>()
expectTypeOf(K.form(Snake)._A).toEqualTypeOf<{ zip_code: string }>()

const Text = t.type({ count: t.string })
const ByZod = K.standard(z.object({ count: z.string().transform(Number) }))
const ByValibot = K.standard(v.object({ count: v.pipe(v.string(), v.transform(Number)) }))
const ByArktype = K.standard(type({ count: 'string.numeric.parse' }))

export const filled = pipe(M.between(Text, ByZod), M.auto(), M.build)
expectTypeOf(resultOf(filled)).toEqualTypeOf<{ count: number }>()
expectTypeOf(resultOf(pipe(M.between(Text, ByValibot), M.route('count', 'count'), M.build))).toEqualTypeOf<{ count: number }>()
expectTypeOf(resultOf(pipe(M.to(ByArktype), M.route('n', 'count'), M.build))).toEqualTypeOf<{ count: number }>()
expectTypeOf(resultOf(pipe(M.from(ByZod), M.route('count', 'n'), M.build))).toEqualTypeOf<{ n: number }>()

// @ts-expect-error count
pipe(M.between(t.type({ count: t.number }), ByZod), M.auto(), M.build)
