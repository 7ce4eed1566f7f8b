// A Hono API that answers a bad body with a problem document, and applies a PATCH.
// Run it with `npx tsx docs/examples/hono.ts`: it serves on loopback, sends itself a few requests, and stops.
import { serve } from '@hono/node-server'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import { Hono, type Context } from 'hono'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { toProblem, type MappingErrors } from 'routelens/MappingError'

const Body = t.intersection([
  t.type({ full_name: t.string, email_address: t.string }),
  t.partial({ role: t.keyof({ member: null, admin: null }), phone: K.nullable(t.string) }),
])

const User = t.type({
  name: t.string,
  role: t.keyof({ member: null, admin: null }),
  contact: t.type({ email: t.string, phone: K.nullable(t.string) }),
})

const toUser = pipe(
  M.between(Body, User),
  M.route('full_name', C.trim, C.nonEmpty, 'name'),
  M.route('role', C.orElse('member'), 'role'),
  M.route('email_address', C.email, C.lower, 'contact.email'),
  M.route('phone', C.orElse(null), 'contact.phone'),
  M.strict,
  M.build,
)

const toPatch = M.partial(toUser)

// The body is read as text, so that one which is not JSON gets a problem document as well.
const fromText = M.custom(t.string, t.unknown, C.json)
const bodyOf = async (c: Context) => fromText.decode(await c.req.text())

const refuse = (c: Context, errors: MappingErrors) => {
  const problem = toProblem(errors)
  return c.json(problem, problem.status, { 'content-type': 'application/problem+json' })
}

const users = new Map<string, t.TypeOf<typeof User>>()

const app = new Hono()
  .post('/users', async (c) => {
    const user = pipe(await bodyOf(c), E.flatMap(toUser.decode))
    if (E.isLeft(user)) return refuse(c, user.left)
    const id = String(users.size + 1)
    users.set(id, user.right)
    return c.json(user.right, 201, { location: `/users/${id}` })
  })
  .patch('/users/:id', async (c) => {
    // The body comes first: nothing may be awaited between reading the user and writing it.
    const body = await bodyOf(c)
    const existing = users.get(c.req.param('id'))
    if (!existing) return c.notFound()
    const user = pipe(body, E.flatMap(M.into(toPatch, existing)))
    if (E.isLeft(user)) return refuse(c, user.left)
    users.set(c.req.param('id'), user.right)
    return c.json(user.right)
  })

// The run.

const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, async ({ port }) => {
  const send = async (method: string, path: string, body: string) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body, headers: { connection: 'close' } })
    console.log(method, path, response.status, response.headers.get('content-type'), await response.text())
  }
  try {
    await send('POST', '/users', '{"full_name":" Ada ","email_address":"Ada@example.com","role":"admin","phone":"555"}')
    await send('POST', '/users', '{"full_name":" ","email_address":"ada","password":"secret"}')
    await send('POST', '/users', '{"full_name":')
    await send('PATCH', '/users/1', '{"full_name":"Ada King","phone":null}')
    await send('PATCH', '/users/1', '{"email_address":null}')
  } finally {
    server.close()
  }
})
