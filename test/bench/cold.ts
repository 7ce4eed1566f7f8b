// In a new process: the time to import a library, and then to define 100 different mappings and run each once.
import assert from 'node:assert/strict'

const COUNT = 100
const FIELDS = 8

const keyed = (name, make) => Object.fromEntries(Array.from({ length: FIELDS }, (_, i) => [name(i), make(i)]))
const wireKey = (n) => (i) => `field_${n}_${i}`
const ownKey = (n) => (i) => `field${n}x${i}`
const valueAt = (i) => (i % 2 ? 'text' : i)

const inputOf = (n) => ({
  ...keyed(wireKey(n), valueAt),
  owner: { user_name: 'Ada', id: n },
  lines: [{ sku: 'a', unit_price: 2 }],
  note: null,
})
const expectedOf = (n) => ({
  ...keyed(ownKey(n), valueAt),
  ownerName: 'Ada',
  lines: [{ sku: 'a', unitPrice: 2 }],
  note: '',
})

/** For each library: imports it, and gives the function that defines the nth mapping. */
const libraries = {
  routelens: async () => {
    const [t, { pipe }, { Mapping: M, CheckPoint: C, Codec: K }] = await Promise.all([
      import('io-ts'),
      import('fp-ts/lib/function.js'),
      import('../../src/index.js'),
    ])
    return (n) => {
      const leaf = (i) => (i % 2 ? t.string : t.number)
      const Row = t.type({ sku: t.string, unit_price: t.number })
      const Line = t.type({ sku: t.string, unitPrice: t.number })
      const owner = t.type({ user_name: t.string, id: t.number })
      const Source = t.type({ ...keyed(wireKey(n), leaf), owner, lines: t.array(Row), note: K.nullable(t.string) })
      const Target = t.type({ ...keyed(ownKey(n), leaf), ownerName: t.string, lines: t.array(Line), note: t.string })
      const { decode } = pipe(
        M.between(Source, Target),
        M.routes(keyed(ownKey(n), wireKey(n))),
        M.route('owner.user_name', 'ownerName'),
        M.route('lines', C.each(C.nested(pipe(M.between(Row, Line), M.auto(), M.build))), 'lines'),
        M.route('note', C.orElse(''), 'note'),
        M.build,
      )
      return (input) => decode(input).right
    }
  },
  zod: async () => {
    const z = await import('zod')
    return (n) => {
      const Source = z.object({
        ...keyed(wireKey(n), (i) => (i % 2 ? z.string() : z.number())),
        owner: z.object({ user_name: z.string(), id: z.number() }),
        lines: z.array(z.object({ sku: z.string(), unit_price: z.number() })),
        note: z.nullable(z.string()),
      })
      const map = (raw) => ({
        ...keyed(ownKey(n), (i) => raw[wireKey(n)(i)]),
        ownerName: raw.owner.user_name,
        lines: raw.lines.map((line) => ({ sku: line.sku, unitPrice: line.unit_price })),
        note: raw.note ?? '',
      })
      const fast = z.compile(Source.transform(map), { strict: true })
      return (input) => fast.safeParse(input).data
    }
  },
}

const inputs = Array.from({ length: COUNT }, (_, n) => inputOf(n))
const start = process.hrtime.bigint()
const define = await libraries[process.argv[2]]()
const loaded = process.hrtime.bigint()
const results = inputs.map((input, n) => define(n)(input))
const end = process.hrtime.bigint()

results.forEach((result, n) => assert.deepEqual(result, expectedOf(n)))
console.log(JSON.stringify({ imported: Number(loaded - start), ran: Number(end - loaded) }))
