/** Two codecs, the steps beside `M.auto`, and the target paths that are then left without a route. */
export interface Case {
  readonly name: string
  readonly source: string
  readonly target: string
  readonly using?: string
  readonly steps?: string
  readonly missing: ReadonlyArray<string>
}

const [s, n] = ['t.string', 't.number']
const o = (fields: string): string => `t.type({ ${fields} })`
const row = (
  name: string,
  source: string,
  target: string,
  missing: ReadonlyArray<string> = [],
  more: Partial<Case> = {},
): Case => ({ name, source: o(source), target: o(target), missing, ...more })

const user = o(`name: ${s}`)
const tagged = o(`name: ${s}, note: ${s}`)
const maybe = (codec: string): string => `t.union([${codec}, t.undefined])`
const using = `pipe(M.between(${user}, ${o(`size: ${n}`)}), M.constant(1, 'size'), M.build)`

export const table: ReadonlyArray<Case> = [
  row('folded names', `user_id: ${n}, 'HTML-url': ${s}, 'line 2': ${s}`, `userID: ${n}, htmlUrl: ${s}, line2: ${s}`),
  row('no such name', `a: ${s}`, `a: ${s}, b: ${s}`, ['b']),
  row('another type', `a: ${n}`, `a: ${s}`, ['a']),
  row('an exact name beats a folded one', `userId: ${s}, user_id: ${n}`, `userId: ${s}`),
  row('no fall-through from an exact name', `userId: ${n}, user_id: ${s}`, `userId: ${s}`, ['userId']),
  row('a folded name beats a flattened one', `user_name: ${n}, user: ${user}`, `userName: ${s}`, ['userName']),
  row('a tie of folded names', `user_id: ${s}, UserId: ${s}`, `userId: ${s}`, ['userId']),
  row('a tie that a route settles', `user_id: ${s}, UserId: ${s}`, `userId: ${s}`, [], {
    steps: `M.route('UserId', 'userId'),`,
  }),
  row('a tie of flattened names', `a: ${o(`b_c: ${s}`)}, a_b: ${o(`c: ${s}`)}`, `abc: ${s}`, ['abc']),
  row('flattening', `a: ${o(`b_x: ${user}`)}`, `aBxName: ${s}`),
  row('flattening a nullable parent', `user: K.nullable(${user})`, `userName: ${s}, user_name: ${maybe(s)}`, [
    'userName',
  ]),
  row(
    'no flattening through lists or records',
    `a: t.array(${user}), b: t.record(${s}, ${s})`,
    `aName: ${s}, bName: ${maybe(s)}`,
    ['aName', 'bName'],
  ),
  row('unflattening', `user_name: ${s}, user_home_city: ${s}`, `user: ${o(`name: ${s}, home: ${o(`city: ${s}`)}`)}`),
  row('unflattening in part', `user_name: ${s}`, `user: ${tagged}`, ['user.note']),
  row('unflattening beside descent', `user: ${user}, user_note: ${s}`, `user: ${tagged}`),
  row('regrouping', `a: ${o(`b_name: ${s}`)}`, `aB: ${user}`),
  row('descent', `user: ${o(`first_name: ${s}, age: ${n}`)}`, `user: ${o(`firstName: ${s}`)}`),
  row('descent in part', `user: ${user}`, `user: ${tagged}`, ['user.note']),
  row('an optional field needs a match', `user: ${user}`, `user: t.partial({ name: ${s}, note: ${s} })`, ['user.note']),
  row('a nullable object', `user: K.nullable(${o(`NAME: ${s}`)})`, `user: K.nullable(${user})`),
  row(
    'null where none is admitted',
    `user: K.nullable(${user}), a: K.nullable(${s})`,
    `user: ${user}, a: ${maybe(s)}`,
    ['a', 'user'],
  ),
  row('lists', `a: t.readonlyArray(t.array(${o(`NAME: ${s}`)}))`, `a: t.array(t.array(${user}))`),
  row('a list in part', `a: t.array(${user})`, `a: t.array(${tagged})`, ['a.*.note']),
  row('a list that a route completes', `a: t.array(${user})`, `a: t.array(${tagged})`, [], {
    steps: `M.constant('', 'a.*.note'),`,
  }),
  row('a list of another type', `a: t.array(${n})`, `a: t.array(${s})`, ['a']),
  row(
    'Sets, Maps and records',
    `a: K.set(${tagged}), b: K.map(${s}, ${tagged}), c: t.record(${s}, ${o(`NAME: ${s}`)})`,
    `a: K.set(${user}), b: K.map(${s}, ${user}), c: t.record(${s}, ${user})`,
  ),
  row('a Set is no list', `a: K.set(${s})`, `a: t.array(${s})`, ['a']),
  row(
    'tuples',
    `a: t.tuple([${s}, ${n}]), b: t.tuple([${s}, ${s}]), c: t.array(${s})`,
    `a: t.tuple([${s}, ${n}]), b: t.array(${s}), c: t.tuple([${s}])`,
    ['c'],
  ),
  row(
    'literals',
    `a: t.literal('x'), b: ${s}, c: t.keyof({ x: 0, y: 0 })`,
    `a: ${s}, b: t.literal('x'), c: t.literal('x')`,
    ['b', 'c'],
  ),
  row('unknown values', `a: t.unknown, b: ${user}`, `a: ${s}, b: t.unknown`, ['a']),
  row('dates', `a: K.isoDate, b: ${s}, c: K.date`, `a: K.date, b: K.isoDate, c: ${s}`, ['b', 'c']),
  row('a brand to its base', `a: t.Int`, `a: ${n}`),
  row('a base to its brand', `a: ${n}`, `a: t.Int`, ['a']),
  row('unions of objects', `a: t.union([${tagged}, ${o(`size: ${n}`)}])`, `a: t.union([${user}, ${o(`size: ${n}`)}])`),
  row(
    'using',
    `a: ${user}, b: t.array(${user}), c: K.nullable(${user})`,
    `a: ${o(`size: ${n}`)}, b: t.array(${o(`size: ${n}`)}), c: K.nullable(${o(`size: ${n}`)})`,
    [],
    { using },
  ),
  row('using that does not fit', `a: ${n}`, `a: ${o(`size: ${n}`)}`, ['a'], { using }),
  row('recursion', `a: Snake`, `a: Camel`),
  { name: 'a union as the source', source: `t.union([${user}, ${tagged}])`, target: tagged, missing: ['note'] },
  { name: 'a record as the source', source: `t.record(${s}, ${s})`, target: tagged, missing: [] },
]
