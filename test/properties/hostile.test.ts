import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { byPath, draw, toProblem } from 'routelens/MappingError'
import * as Registry from 'routelens/Registry'
import * as Rows from 'routelens/Rows'
import { expect, it } from 'vitest'
import { anyMapping } from '../laws/generator/cases.js'
import { ODD_KEYS } from '../laws/tables/routes.js'
import { right } from '../support/results.js'
import { satisfies } from '../support/satisfies.js'

const TRAPS = ['get', 'has', 'ownKeys', 'getPrototypeOf', 'getOwnPropertyDescriptor']
const refuse = () => {
  throw new Error('trap')
}

/** Stands for a proxy that is made only when the case runs: fast-check must be able to print what it generates. */
class Trap {
  constructor(traps, isArray) {
    Object.assign(this, { traps, isArray })
  }
}

const anything = fc.anything({
  key: fc.constantFrom('a', 'a1', 'b', 'id', '0', ...ODD_KEYS),
  maxDepth: 2,
  withBigInt: true,
  withMap: true,
  withSet: true,
  withSparseArray: true,
  withNullPrototype: true,
  withDate: true,
  withBoxedValues: true,
  withTypedArray: true,
})
const hostile = fc.oneof(
  anything,
  fc.tuple(fc.subarray(TRAPS), fc.boolean()).map(([traps, isArray]) => new Trap(traps, isArray)),
)

/** The value with its traps set, and with every write to any part of it recorded. */
const armed = (value, writes, proxies) => {
  if (value instanceof Trap) {
    const { proxy, revoke } = Proxy.revocable(
      value.isArray ? [1] : { a: 1 },
      Object.fromEntries(value.traps.map((trap) => [trap, refuse])),
    )
    if (value.traps.length === 0) revoke()
    proxies.push(proxy)
    return proxy
  }
  const prototype = typeof value === 'object' && value && Object.getPrototypeOf(value)
  if (![Object.prototype, Array.prototype].includes(prototype) && !(value && prototype === null)) return value
  const copy = Array.isArray(value) ? value.slice() : Object.create(prototype)
  for (const name of Object.keys(value)) copy[name] = armed(value[name], writes, proxies)
  const note = (_, name) => writes.push(name) > 0
  return new Proxy(copy, { set: note, defineProperty: note, deleteProperty: note, setPrototypeOf: note })
}

/** Valid input with one field replaced, as well as anything at all: most of a mapping lies behind its first check. */
const inputsFor = (valid) =>
  fc.oneof(
    hostile,
    valid,
    fc
      .tuple(valid, fc.nat(), hostile)
      .map(([value, index, bad]) => ({ ...value, [Object.keys(value).at(index % Object.keys(value).length)]: bad })),
  )

const Fixed = t.type({ a: K.isoDate, b: t.array(t.type({ c: t.string })) })
const fixedValue = fc.constant({ a: '2024-01-01', b: [{ c: 'x' }] })
const fixed = [M.between(Fixed, Fixed), M.to(Fixed)].map((draft) => ({
  mapping: pipe(draft, M.auto(), M.build),
  source: Fixed,
  target: Fixed,
  valid: fixedValue,
}))
const cases = fc
  .oneof({ weight: 3, arbitrary: anyMapping }, fc.constantFrom(...fixed))
  .chain((made) => fc.tuple(fc.constant(made), made.valid, inputsFor(made.valid)))

const collected = async (rows) => {
  const all = []
  for await (const row of rows) all.push(row)
  return all
}

it('no way of running a mapping throws, mutates its input, or gives a Right that the target codec rejects', async () => {
  await fc.assert(
    fc.asyncProperty(cases, async ([{ mapping, target, traits }, sound, value]) => {
      const [writes, proxies] = [[], []]
      const input = armed(value, writes, proxies)
      const view = mapping.decode(sound).right
      const waiting = A.build(M.extend(mapping))
      const { validate } = mapping['~standard']
      const targets = [
        mapping.decode(input),
        mapping.map(input),
        M.configure({ cycles: 'preserve' })(mapping).decode(input),
        M.into(mapping, view)(input),
        M.into(M.partial(mapping), view, { lists: { by: 'a' } })(input),
        // A target that grew from its routes has no codec to refuse a bad stored value by.
        ...(traits?.has('inferredTarget') ? [] : [M.into(M.partial(mapping), input)({})]),
        C.nested(mapping)(input),
        C.decode(mapping)(input),
        Rows.single(mapping)([input]),
        ...Rows.iterate(mapping)([input]),
        ...(await collected(Rows.stream(mapping)([input]))),
        await waiting.decode(input)(),
        await waiting.map(input)(),
      ]
      const others = [
        M.into(M.partial(mapping), input)({}),
        M.partial(mapping).decode(input),
        M.putBack(mapping, input)(view),
        M.putBack(mapping, sound)(input),
        E.flatMap(M.reverse(mapping), (back) => back.decode(input)),
        ...[Rows.all, Rows.partition, Rows.first, Rows.one].map((run) => run(mapping)(input)),
        Rows.indexBy(mapping, 'a')([input]),
        ...(await collected(Rows.stream(mapping)(input))),
        await waiting.decodeAll(input)(),
        Registry.decode(Registry.of(mapping), { target })(input),
        Registry.map(Registry.of(mapping), { target })(input),
      ]
      expect(validate(input)).toHaveProperty(E.isRight(targets[0]) ? 'value' : 'issues')
      E.map((codec) => [codec.decode(input), codec.is(input)])(M.toCodec(mapping))
      E.map((optional) => [optional.getOption(input), optional.set(input)(sound), optional.set(view)(input)])(
        M.toOptional(mapping),
      )
      E.map((iso) => [iso.get(input), iso.reverseGet(input)])(M.toIso(mapping))

      for (const result of [...targets, ...others].filter(E.isLeft)) {
        expect(result.left.length).toBeGreaterThan(0)
        expect([draw, byPath, toProblem].map((render) => typeof render(result.left))).toEqual([
          'string',
          'object',
          'object',
        ])
      }
      // The codec's own `is` throws on a trap that an opaque field has passed on.
      if (proxies.length === 0)
        for (const result of targets.filter(E.isRight)) expect(satisfies(target, right(result))).toBe(true)
      expect(writes).toEqual([])
    }),
  )
})
