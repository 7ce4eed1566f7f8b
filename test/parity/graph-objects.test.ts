import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { expect, test } from 'vitest'
import { faults, right } from '../support/results.js'

class Sensor {
  id = 0
  active = false
  since = new Date(0)
}
const fields = { id: t.number, active: t.boolean, since: K.date }
const SensorCodec = K.instance(Sensor, fields)
const toSensor = pipe(
  M.to(SensorCodec),
  M.route('id', C.toInt, 'id'),
  M.route('active', C.toBoolean, 'active'),
  M.route('since', C.isoDate, 'since'),
  M.build,
)
const raw = { id: '7', active: 'yes', since: '2024-02-29' }
const values = { id: 7, active: true, since: new Date('2024-02-29') }
const sensor = Object.assign(new Sensor(), values)

test('a class is hydrated, with its values coerced', () => {
  expect(toSensor.decode(raw)).toStrictEqual(E.right(sensor))
  expect(faults(toSensor.decode({ ...raw, active: 'maybe' }))).toEqual(['invalid_value active -> active'])
})

test('nested objects and collections are hydrated', () => {
  const mapping = pipe(
    M.to(t.type({ main: SensorCodec, spares: t.array(SensorCodec), byRoom: t.record(t.string, SensorCodec) })),
    M.route('main', C.nested(toSensor), 'main'),
    M.route('spares', C.each(C.nested(toSensor)), 'spares'),
    M.route('rooms', C.values(C.nested(toSensor)), 'byRoom'),
    M.build,
  )
  expect(mapping.decode({ main: raw, spares: [raw], rooms: { hall: raw } })).toStrictEqual(
    E.right({ main: sensor, spares: [sensor], byRoom: { hall: sensor } }),
  )
})

test('a subclass inherits the definition', () => {
  class Thermometer extends Sensor {
    unit = ''
  }
  const target = K.instance(Thermometer, { ...fields, unit: t.string })
  const mapping = pipe(M.extend(toSensor, { target }), M.route('scale', 'unit'), M.build)
  expect(mapping.decode({ ...raw, scale: 'K' })).toStrictEqual(
    E.right(Object.assign(new Thermometer(), values, { unit: 'K' })),
  )
})

const Place = t.type({ room: t.string })

test('a preferred source key beats its alternatives', () => {
  const mapping = pipe(M.to(Place), M.route(P.firstOf('room', 'location.name'), 'room'), M.build)
  expect(mapping.decode({ room: 'hall', location: { name: 'attic' } })).toStrictEqual(E.right({ room: 'hall' }))
  expect(mapping.decode({ room: null, location: { name: 'attic' } })).toStrictEqual(E.right({ room: 'attic' }))
})

test('values are injected into the constructor', () => {
  class Span {
    constructor(
      readonly low: number,
      readonly high: number,
    ) {}
  }
  const codec = K.instance(Span, { low: t.number, high: t.number }, ({ low, high }) => new Span(low, high))
  expect(pipe(M.to(codec), M.auto(), M.build).decode({ high: 9, low: 2 })).toStrictEqual(E.right(new Span(2, 9)))
})

test('only what is empty is filled', () => {
  const mapping = pipe(M.to(t.type({ room: t.string, floor: K.nullable(t.number) })), M.auto(), M.build)
  const fill = M.into(mapping, { room: 'hall', floor: null }, { overwrite: 'ifEmpty' })
  expect(fill({ room: 'attic', floor: 2 })).toStrictEqual(E.right({ room: 'hall', floor: 2 }))
})

test('a field handler falls back to the normal route', () => {
  const mapping = pipe(
    M.between(Place, Place),
    M.auto(),
    M.when(({ room }) => room.startsWith('#'), M.route('room', C.upper, 'room')),
    M.build,
  )
  expect([{ room: '#b2' }, { room: 'hall' }].map(mapping.decode).map(right)).toStrictEqual([
    { room: '#B2' },
    { room: 'hall' },
  ])
})

test('a finalizer sees the finished object', () => {
  const mapping = pipe(
    M.extend(toSensor),
    M.after((made) => E.right(Object.assign(new Sensor(), made, { active: made.active && made.id > 0 }))),
    M.build,
  )
  expect(mapping.decode(raw)).toStrictEqual(E.right(sensor))
  expect(mapping.decode({ ...raw, id: '0' })).toStrictEqual(
    E.right(Object.assign(new Sensor(), values, { id: 0, active: false })),
  )
})

test('a scenario changes the routes', () => {
  const mapping = pipe(
    M.to(Place),
    M.context<{ scenario: 'import' | 'form' }>(),
    M.when((_, { scenario }) => scenario === 'import', M.route('legacy_room', 'room')),
    M.route('room', 'room'),
    M.build,
  )
  const input = { room: 'hall', legacy_room: 'H-1' }
  expect(pipe(mapping, M.configure({ context: { scenario: 'import' } })).decode(input)).toStrictEqual(
    E.right({ room: 'H-1' }),
  )
  expect(pipe(mapping, M.configure({ context: { scenario: 'form' } })).decode(input)).toStrictEqual(
    E.right({ room: 'hall' }),
  )
})
