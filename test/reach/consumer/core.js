// A use of each module of the core. Each gets the function that loads a module, since that is what differs.
const show = (value) => JSON.stringify(value, (_, item) => (item instanceof Map ? [...item] : item))

export const same = (actual, expected) => {
  if (show(actual) !== show(expected)) throw new Error(`expected ${show(expected)}, got ${show(actual)}`)
}

export const right = (value) => ({ _tag: 'Right', right: value })

export const ROW = { user_id: 7, profile: { name: ' Zoë ' }, seen_at: '2024-02-29T12:00:00+01:00', password: 'x' }
export const USER = { userId: 7, name: 'Zoë', seenAt: new Date(Date.UTC(2024, 1, 29, 11)) }
export const BAD_ROW = { ...ROW, user_id: '7', seen_at: '2023-02-29' }

/** The modules that most uses need, and a mapping made with them. */
export const basics = async (load) => {
  const names = ['io-ts', 'fp-ts/lib/function.js', 'routelens/Mapping', 'routelens/CheckPoint', 'routelens/Codec']
  const [t, { pipe }, M, C, K] = await Promise.all(names.map((name) => load(name)))
  const Row = t.type({ user_id: t.number, profile: t.type({ name: t.string }), seen_at: K.isoDate })
  const User = t.type({ userId: t.number, name: t.string, seenAt: K.date })
  const toUser = pipe(M.between(Row, User), M.auto(), M.route('profile.name', C.trim, 'name'), M.build)
  return { t, pipe, M, C, K, Row, User, toUser }
}

export const core = {
  routelens: (all, { M, toUser }) => {
    same(all.Mapping.between === M.between, true)
    same(all.Rows.single(toUser)([ROW]), right(USER))
  },
  'routelens/Mapping': (M, { toUser }) => {
    same(toUser.decode(ROW), right(USER))
    same(M.configure({ compile: false })(toUser).decode(ROW), right(USER))
    same(M.putBack(toUser, ROW)({ ...USER, userId: 8 }), right({ ...ROW, user_id: 8 }))
  },
  'routelens/CheckPoint': (C) => same(C.toNumber({ decimal: ',', grouping: '.' })('1.234,5'), right(1234.5)),
  'routelens/Point': (P) => same(P.lens('a.b').set(2)({ a: { b: 1 } }), { a: { b: 2 } }),
  'routelens/Codec': (K) => same(K.isoDate.decode('2024-02-29'), right(new Date(Date.UTC(2024, 1, 29)))),
  'routelens/MappingError': ({ byPath }, { toUser }) =>
    same(Object.keys(byPath(toUser.decode(BAD_ROW).left)), ['user_id', 'seen_at']),
  'routelens/PathFinder': ({ convention }, { t, pipe, M }) => {
    const toSnake = pipe(M.from(t.type({ userId: t.number })), M.discover(convention('snake')), M.build)
    same(toSnake.decode({ userId: 7 }), right({ user_id: 7 }))
  },
  'routelens/Registry': (Registry, { Row, User, toUser }) =>
    same(Registry.decode(Registry.of(toUser), { source: Row, target: User })(ROW), right(USER)),
  'routelens/Rows': (Rows, { toUser }) => same(Rows.indexBy(toUser, 'userId')([ROW]), right(new Map([[7, USER]]))),
  'routelens/Lineage': (Lineage, { toUser }) => same(Lineage.sourcesOf(toUser, 'name'), [['profile', 'name']]),
}

/** Runs some uses, and gives the names of their modules. */
export const run = async (uses, load) => {
  const shared = await basics(load)
  for (const [name, use] of Object.entries(uses)) await use(await load(name), shared, load)
  return Object.keys(uses)
}
