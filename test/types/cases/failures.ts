import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as Codec from 'io-ts/lib/Codec.js'
import * as D from 'io-ts/lib/Decoder.js'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { byPath, draw, Semigroup, type MappingErrors, type Wording } from 'routelens/MappingError'

type NotFound = { readonly _tag: 'NotFound'; readonly id: string }
declare const find: (id: string) => E.Either<NotFound, number>
declare const fetchOne: (id: string) => TE.TaskEither<NotFound, number>
declare const errors: MappingErrors

const draft = M.between(
  t.type({ id: t.string, ids: t.array(t.string), nick: t.union([t.string, t.null]), raw: t.unknown }),
  t.partial({ n: t.number, ns: t.array(t.number), text: t.string }),
)

// Any Left will do.
pipe(draft, M.route('id', find, 'n'), M.route('ids', C.each(find), 'ns'), M.route('raw', t.string.decode, 'text'))
pipe(draft, M.route('id', C.chain(C.trim, find), 'n'), M.route('id', A.checkPoint(fetchOne), 'n'))
pipe(draft, M.before((source) => (source.id ? E.right(source) : E.left({ _tag: 'Empty' }))))
pipe(draft, M.route('id', C.scoped((id, { source }) => find(id + source.id)), 'n'))
// @ts-expect-error number && string
pipe(draft, M.route('id', find, 'text'))

// Ours still refuse with a Failure.
export const refusal: E.Either<C.Failure, number> = C.chain(C.trim, find)('a')
export const reworded: E.Either<C.Failure, number> = C.withMessage(find, 'is unknown')('a')

const length: D.Decoder<string, number> = { decode: (text) => D.success(text.length) }
pipe(draft, M.route('raw', C.decode(D.array(D.number)), 'ns'), M.route('raw', C.decode(Codec.string), 'text'))
pipe(draft, M.route('id', C.decode(length), 'n'))
// @ts-expect-error string[] && string
pipe(draft, M.route('ids', C.decode(length), 'n'))
// @ts-expect-error number && string
pipe(draft, M.route('raw', C.decode(D.number), 'text'))

// A generic check point stays generic.
pipe(draft, M.route('nick', C.withMessage(C.required, 'is needed'), C.withMessage(C.minLength(2), 'is short'), 'text'))
pipe(draft, M.route('ids', C.withMessage(C.each(C.toNumber), 'has a bad item'), 'ns'))
pipe(draft, M.route('id', C.withMessage(C.refine((id) => id.length > 1, 'a'), 'b'), 'text'))
pipe(draft, M.route('id', C.withMessage(C.map((id) => id.length), 'b'), 'n'))
// @ts-expect-error Int && string
pipe(draft, M.route('id', C.withMessage(C.toInt, 'is no number'), 'text'))

const german: Wording = ({ rule, params }) => (rule === 'min' ? `mindestens ${params?.['limit']}` : undefined)
export const drawn: Array<string> = [draw(errors, german), ...[errors].map(draw)]
export const fields: E.Either<Record<string, Array<string>>, never> = pipe(E.left(errors), E.mapLeft(byPath))
export const gathering = E.getApplicativeValidation(Semigroup)

const paid = pipe(M.from(t.type({ type: t.literal('paid'), cents: t.number })), M.route('cents', 'cents'), M.build)
const other = pipe(M.from(t.type({ type: t.string })), M.route('type', 'unknown'), M.build)
export const open: M.Mapping<{ type: string }, { cents: number } | { unknown: string }> = M.match('type', { paid }, { fallback: other })
export const closed: M.Mapping<{ type: 'paid'; cents: number }, { cents: number }> = M.match('type', { paid })
// @ts-expect-error unknown
export const narrow: M.Mapping<never, { cents: number }> = M.match('type', { paid }, { fallback: other })
