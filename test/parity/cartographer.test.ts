import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { expect, test } from 'vitest'
import { right } from '../support/results.js'

const Port = t.type({ code: t.string, country: t.string })
const Voyage = t.type({ ship: t.string, days: t.number, port: Port })
const voyage = { ship: 'Tern', days: 14, port: { code: 'BGO', country: 'NO' } }

class Log {
  ship = ''
  #days = 0
  record(days: number) {
    this.#days = days
  }
  duration() {
    return this.#days
  }
}
const LogCodec = K.instance(Log, { ship: t.string })

test('array references read and write keys and indexes', () => {
  const mapping = pipe(
    M.between(t.tuple([t.string, t.number]), t.record(t.string, t.unknown)),
    M.route('0', 'ship'),
    M.route('1', 'days'),
    M.build,
  )
  expect(mapping.decode(['Tern', 14])).toStrictEqual(E.right({ ship: 'Tern', days: 14 }))
})

test('property references read and write an object', () => {
  const log = (ship: string) => Object.assign(new Log(), { ship })
  const mapping = pipe(M.between(LogCodec, LogCodec), M.route('ship', C.upper, 'ship'), M.build)
  expect(mapping.map(log('Tern'))).toStrictEqual(E.right(log('TERN')))
})

test('mutator references call methods of any name', () => {
  const write = pipe(M.between(Voyage, LogCodec), M.auto(), M.route('days', P.setter('record')), M.build)
  const read = pipe(M.from(LogCodec), M.route(P.method('duration'), 'days'), M.build)
  expect(pipe(write.map(voyage), E.flatMap(read.map))).toStrictEqual(E.right({ days: 14 }))
})

test('an embedded mapping is flattened into the target', () => {
  const harbour = pipe(M.from(Port), M.routes({ harbour: 'code', flag: 'country' }), M.build)
  const mapping = pipe(M.from(Voyage), M.route('ship', 'ship'), M.include(harbour, { from: 'port' }), M.build)
  expect(mapping.map(voyage)).toStrictEqual(E.right({ ship: 'Tern', harbour: 'BGO', flag: 'NO' }))
})

test('a value resolver makes a field from the whole source', () => {
  const locode = ({ port }: t.TypeOf<typeof Voyage>) => port.country + port.code
  expect(pipe(M.from(Voyage), M.compute(locode, 'locode'), M.build).map(voyage)).toStrictEqual(
    E.right({ locode: 'NOBGO' }),
  )
})

test('each use case has its own mapping between the same types', () => {
  const draft = M.between(Voyage, t.type({ title: t.string }))
  const forCrew = pipe(draft, M.route('ship', 'title'), M.build)
  const forCustoms = pipe(draft, M.route('port.code', 'title'), M.build)
  expect([forCrew, forCustoms].map(({ map }) => right(map(voyage)))).toStrictEqual([
    { title: 'Tern' },
    { title: 'BGO' },
  ])
})

test('a custom kind of mapping is a step', () => {
  const spread = (length: number) =>
    M.shared((draft: M.Draft<{ days: number }, { periods: number; rest: number }>) =>
      pipe(
        draft,
        M.route(
          'days',
          C.map((days) => Math.floor(days / length)),
          'periods',
        ),
        M.route(
          'days',
          C.map((days) => days % length),
          'rest',
        ),
      ),
    )
  const mapping = pipe(
    M.between(Voyage, t.type({ ship: t.string, periods: t.number, rest: t.number })),
    M.auto(),
    spread(4),
    M.build,
  )
  expect(mapping.map(voyage)).toStrictEqual(E.right({ ship: 'Tern', periods: 3, rest: 2 }))
})
