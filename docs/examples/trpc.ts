// A mapping as the input of a tRPC procedure: callers send its wire type, and the resolver gets its result.
// Run it with `npx tsx docs/examples/trpc.ts`.
import { initTRPC, StandardSchemaV1Error, TRPCError } from '@trpc/server'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'

const toStay = pipe(
  M.from(t.type({ guest_name: t.string, check_in: K.isoDate, nights: t.number })),
  M.route('guest_name', C.trim, C.nonEmpty, 'guest'),
  M.route('check_in', 'start'),
  M.route('nights', C.toInt, C.min(1), 'nights'),
  M.build,
)

const DAY = 86_400_000
const trpc = initTRPC.create()

const router = trpc.router({
  book: trpc.procedure.input(toStay).mutation(({ input }) => ({
    guest: input.guest,
    checkOut: new Date(input.start.getTime() + input.nights * DAY).toISOString().slice(0, 10),
  })),
})

// The run.

const caller = trpc.createCallerFactory(router)({})

console.log(JSON.stringify(await caller.book({ guest_name: ' Ada ', check_in: '2024-02-27', nights: 3 })))

try {
  await caller.book({ guest_name: 'Ada', check_in: '2023-02-30', nights: 0 })
} catch (error) {
  if (!(error instanceof TRPCError && error.cause instanceof StandardSchemaV1Error)) throw error
  console.log(error.code, JSON.stringify(error.cause.issues))
}
