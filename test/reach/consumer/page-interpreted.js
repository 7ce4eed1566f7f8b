import { BAD_ROW, basics, right, ROW, same, USER } from './core.js'
import { load } from './page-modules.js'

const { t, pipe, M, C, Row, User, toUser } = await basics(load)
const toTeam = pipe(
  M.between(t.type({ rows: t.array(Row) }), t.type({ users: t.array(User) })),
  M.route('rows', C.each(C.nested(toUser)), 'users'),
  M.build,
  M.configure({ compile: false }),
)

same(toTeam.decode({ rows: [ROW] }), right({ users: [USER] }))
same(toTeam.decode({ rows: [BAD_ROW] }).left.length, 2)
same(load('routelens/Rows').all(toTeam)([{ rows: [] }]), right([{ users: [] }]))
// With another id it could be another user, who must not get this one's password, so the key is named.
const write = M.putBack(toTeam, { rows: [ROW] }, { by: 'name' })
same(write({ users: [{ ...USER, userId: 8 }] }), right({ rows: [{ ...ROW, user_id: 8 }] }))
