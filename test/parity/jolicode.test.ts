import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as PathFinder from 'routelens/PathFinder'
import * as Spec from 'routelens/Spec'
import { expect, test } from 'vitest'
import { faults, left, right } from '../support/results.js'

const Plant = t.type({ genus: t.string, species: t.string, stock: t.number })
const plant = { genus: 'Salvia', species: 'nemorosa', stock: 3 }

test('one source has other routes for each target', () => {
  const toLabel = pipe(M.between(Plant, t.type({ text: t.string })), M.route('genus', C.upper, 'text'), M.build)
  const toIndex = pipe(M.between(Plant, t.type({ key: t.string })), M.route('genus', C.lower, 'key'), M.build)
  expect([toLabel.map(plant), toIndex.map(plant)]).toStrictEqual([
    E.right({ text: 'SALVIA' }),
    E.right({ key: 'salvia' }),
  ])
})

test('a virtual field has no counterpart in the source', () => {
  const mapping = pipe(
    M.from(Plant),
    M.compute(({ genus, species }) => `${genus} ${species}`, 'name'),
    M.build,
  )
  expect(mapping.map(plant)).toStrictEqual(E.right({ name: 'Salvia nemorosa' }))
})

test('a field is ignored', () => {
  const mapping = pipe(M.from(Plant), M.auto(), M.ignore('stock'), M.build)
  expect(mapping.map(plant)).toStrictEqual(E.right({ genus: 'Salvia', species: 'nemorosa' }))
})

const staffed = pipe(M.from(Plant), M.context<{ staff: boolean }>())

test.each([
  [
    'a function',
    pipe(
      staffed,
      M.when(({ stock }, { staff }) => staff && stock > 0, M.route('stock', 'left')),
      M.build,
    ),
  ],
  [
    'an expression',
    pipe(staffed, M.when(Spec.expression('context.staff && source.stock > 0'), M.route('stock', 'left')), M.build),
  ],
])('a condition on source and context is %s', (_, mapping) => {
  const run = (staff: boolean, stock: number) =>
    pipe(mapping, M.configure({ context: { staff } })).map({ ...plant, stock })
  expect([run(true, 3), run(true, 0), run(false, 3)].map(right)).toStrictEqual([{ left: 3 }, {}, {}])
})

test('groups add fields', () => {
  const mapping = pipe(
    M.from(Plant),
    M.route('genus', 'genus'),
    M.group(['shop', 'audit'], M.route('stock', 'stock')),
    M.build,
  )
  expect(mapping.map(plant)).toStrictEqual(E.right({ genus: 'Salvia' }))
  expect(pipe(mapping, M.configure({ groups: ['audit'] })).map(plant)).toStrictEqual(
    E.right({ genus: 'Salvia', stock: 3 }),
  )
})

test('allow and deny lists choose the fields of one call', () => {
  const mapping = pipe(M.from(t.type({ bed: t.number, plants: t.array(Plant) })), M.auto(), M.build)
  const bed = { bed: 1, plants: [plant] }
  expect(pipe(mapping, M.configure({ only: ['plants.*.genus'] })).map(bed)).toStrictEqual(
    E.right({ plants: [{ genus: 'Salvia' }] }),
  )
  expect(pipe(mapping, M.configure({ except: ['plants'] })).map(bed)).toStrictEqual(E.right({ bed: 1 }))
})

type Cutting = { name: string; parent: Cutting | null }
const Cutting: t.Type<Cutting> = t.recursion('Cutting', () => t.type({ name: t.string, parent: K.nullable(Cutting) }))
const copy = pipe(M.between(Cutting, Cutting), M.auto(), M.build)

test('a maximum depth cuts recursion short', () => {
  const line = { name: 'c', parent: { name: 'b', parent: { name: 'a', parent: null } } }
  expect(pipe(copy, M.configure({ maxDepth: 1 })).map(line)).toStrictEqual(
    E.right({ name: 'c', parent: { name: 'b', parent: null } }),
  )
})

test('a cycle is refused, or rebuilt', () => {
  const loop: Cutting = { name: 'a', parent: null }
  loop.parent = loop
  expect(faults(copy.map(loop))).toEqual(['cycle parent -> parent'])
  const rebuilt = right(pipe(copy, M.configure({ cycles: 'preserve' })).map(loop))
  expect(rebuilt).not.toBe(loop)
  expect(rebuilt.parent).toBe(rebuilt)
})

test('a discriminator map chooses the mapping', () => {
  const seed = pipe(M.from(t.type({ form: t.literal('seed'), grams: t.number })), M.route('grams', 'weight'), M.build)
  const pot = pipe(M.from(t.type({ form: t.literal('pot'), litres: t.number })), M.route('litres', 'volume'), M.build)
  const mapping = M.match('form', { seed, pot })
  expect(mapping.decode({ form: 'seed', grams: 5 })).toStrictEqual(E.right({ weight: 5 }))
  expect(mapping.decode({ form: 'pot', litres: 2 })).toStrictEqual(E.right({ volume: 2 }))
  expect(left(mapping.decode({ form: 'bulb' }))).toMatchObject([{ source: ['form'], expected: '"seed" | "pot"' }])
})

test('a name converter spells the keys', () => {
  const mapping = pipe(M.from(t.type({ sowDepth: t.number })), M.discover(PathFinder.convention('snake')), M.build)
  expect(mapping.map({ sowDepth: 2 })).toStrictEqual(E.right({ sow_depth: 2 }))
})

test('lists merge by identifier', () => {
  const Stock = t.type({ plants: t.array(Plant) })
  const [sage, mint] = [
    { ...plant, species: 'officinalis' },
    { genus: 'Mentha', species: 'spicata', stock: 1 },
  ]
  const update = M.into(
    pipe(M.between(Stock, Stock), M.auto(), M.build),
    { plants: [plant, sage] },
    { lists: { by: 'species' } },
  )
  expect(update({ plants: [mint, { ...plant, stock: 9 }] })).toStrictEqual(
    E.right({ plants: [{ ...plant, stock: 9 }, sage, mint] }),
  )
})

test('code is generated on the first run, where that is allowed, and cached', ({ task, onTestFinished }) => {
  const mapping = pipe(M.from(Plant), M.route('genus', 'name'), M.build)
  const original = Function
  let generated = 0
  globalThis.Function = new Proxy(original, {
    construct: (target, text) => {
      const made = Reflect.construct(target, text)
      generated++
      return made
    },
  })
  onTestFinished(() => void (globalThis.Function = original))

  const once = task.file.projectName === 'interpreted' ? 0 : 1
  expect([mapping.decode(plant), generated]).toStrictEqual([E.right({ name: 'Salvia' }), once])
  expect([mapping.decode({ ...plant, genus: 'Mentha' }), generated]).toStrictEqual([E.right({ name: 'Mentha' }), once])
})

test('a mapping serves as a serializer', () => {
  const mapping = pipe(M.from(t.type({ sown_on: t.string })), M.route('sown_on', C.isoDate, 'sown'), M.build)
  const codec = right(M.toCodec(mapping))
  const [wire, value] = [{ sown_on: '2024-03-01T08:00:00.000Z' }, { sown: new Date('2024-03-01T08:00:00Z') }]
  expect(codec.decode(wire)).toStrictEqual(E.right(value))
  expect(codec.encode(value)).toStrictEqual(wire)
})
