import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import type { MappingErrors } from 'routelens/MappingError'
import * as Spec from 'routelens/Spec'

const Row = t.type({ id: t.number, at: K.isoDate })
const names = A.batchSource({
  name: 'names',
  codec: t.string,
  load: (_: ReadonlyArray<number>) => TE.right(new Map<number, string>()),
})
const needsContext = pipe(M.from(Row), M.context<{ admin: boolean }>(), M.auto(), M.build)
const loads = pipe(M.from(Row), A.load('id', names, 'name'), A.build)

const env: Spec.Env = {
  codecs: { Row },
  checkPoints: {
    required: C.required,
    number: C.toNumber,
    inner: C.nested(needsContext),
    own: (text: string) => E.right(text.length),
    atLeast: (length: number) => C.minLength(length),
  },
  mappings: { needsContext, loads },
  sources: { names },
  functions: { twice: (n: number) => n * 2 },
}

const options = { context: { admin: true }, groups: ['detail'] }

export const now: E.Either<MappingErrors, unknown> = pipe(
  Spec.parse('', env),
  E.flatMap((mapping) => M.configure(options)(mapping).decode({})),
)

export const later: TE.TaskEither<MappingErrors, unknown> = pipe(
  TE.fromEither(Spec.parseAsync('', env)),
  TE.flatMap((mapping) => M.configure(options)(mapping).decode({})),
)

// @ts-expect-error: a function of the environment is no codec
Spec.parse('', { codecs: { Row: () => 1 } })

pipe(
  M.between(Row, t.type({ id: t.number })),
  // @ts-expect-error: the expression is said to give text
  M.compute(Spec.expression<string>('source.id'), 'id'),
)
