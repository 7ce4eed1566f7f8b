// Every codec that some published packages export, as a field, against its own `decode`; and a second copy of io-ts.
import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { buildSync } from 'esbuild'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'

const require = createRequire(import.meta.url)
const pagopa = (name) => require(`@pagopa/ts-commons/lib/${name}`)

const modulesWithCodecs = readdirSync(dirname(require.resolve('@pagopa/ts-commons/lib/types.js')))
  .filter((file) => file.endsWith('.js') && file !== 'index.js')
  .filter((file) =>
    /require\("io-ts"\)|require\("\.\/(strings|numbers)"\)/.test(
      require('node:fs').readFileSync(require.resolve(`@pagopa/ts-commons/lib/${file}`), 'utf8'),
    ),
  )
  .map(pagopa)

const { strings, numbers, types } = Object.fromEntries(
  ['strings', 'numbers', 'types'].map((name) => [name, pagopa(name)]),
)
const Pair = t.type({ a: t.number, b: t.string })
const madeByFunctions = {
  WithinRangeString: strings.WithinRangeString(1, 3),
  PatternString: strings.PatternString('^a+$'),
  WithinRangeNumber: numbers.WithinRangeNumber(0, 10),
  WithinRangeInteger: numbers.WithinRangeInteger(0, 10),
  CommaSeparatedListOf: pagopa('comma-separated-list').CommaSeparatedListOf(t.string),
  enumType: types.enumType({ A: 'a', B: 'b' }, 'Letter'),
  readonlySetType: types.readonlySetType(t.string, 'Texts'),
  readonlyNonEmptySetType: types.readonlyNonEmptySetType(t.string, 'Texts'),
  strictInterfaceWithOptionals: types.strictInterfaceWithOptionals({ a: t.number }, { b: t.string }, 'Closed'),
  withDefault: types.withDefault(t.number, 7),
  'withDefault of an object': types.withDefault(Pair, { a: 0, b: '' }),
  requiredProp1: types.requiredProp1(t.partial(Pair.props), 'a'),
  replaceProp1: types.replaceProp1(Pair, 'a', t.Int),
}

const codecs = [...modulesWithCodecs, require('io-ts-numbers'), require('io-ts-types'), madeByFunctions]
  .flatMap((module) => Object.entries(module))
  .filter(([, value]) => value instanceof t.Type)

const base64 = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')
const ec = { kty: 'EC', crv: 'P-256', x: 'a', y: 'b' }
const rsa = { kty: 'RSA', alg: 'RS256', e: 'a', n: 'b' }
const values = [
  ...[undefined, null, true, false, 0, 1, -1, 0.5, -0.5, 200, 404, 1e21, NaN, 1n, new Date(0), /a/],
  ...[
    '',
    'a',
    'aaaa',
    '0',
    '1',
    '-1',
    '0.5',
    '-0.5',
    'true',
    'a, b',
    '{"a":1}',
    '1.2.3',
    '10.0.0.1',
    '10.0.0.0/8',
    '200',
    'ALL',
    'NONE',
  ],
  ...['2030-01-02', '2030-01-02T03:04:05Z', '2030-01-02T03:04:05.678Z', '2030-01-02T03:04:05+01:00', 'a@example.com'],
  ...[
    'https://example.com/',
    'http://example.com/',
    'AAABBB80A01C123D',
    'AAAAAA00A00Y000X',
    '12345678901',
    '01ARZ3NDEKTSV4RRFFQ69G5FAV',
  ],
  ...['10000000-1000-4000-8000-100000000000', 'App/1.2.3', base64(ec), base64(rsa), [], ['a'], [1]],
  ...[
    {},
    { a: 1 },
    { a: 1, b: 'b' },
    { a: 0.5, b: 'b' },
    ec,
    rsa,
    { iv: '', cypherText: '', encryptedKey: '' },
    { clientName: 'App', clientVersion: '1.2.3' },
  ],
]

const tried = (work) => E.flatten(E.tryCatch(work, () => []))

/** routelens leaves undeclared keys behind, so what it gives is compared with what the codec gives under the same keys. */
const expectPartOf = (own, expected) =>
  own?.constructor === Object ? expect(expected).toMatchObject(own) : expect(own).toEqual(expected)

it('there are codecs to try', () => expect(codecs.length).toBeGreaterThan(80))

describe.each(codecs)('%s', (_, codec) => {
  it('as a field takes, refuses and gives what its decode does', () => {
    const Holder = t.type({ it: codec })
    const mapping = pipe(M.between(Holder, Holder), M.auto(), M.build)
    const taken = values.filter((value) => {
      const expected = tried(() => codec.decode(value))
      const result = mapping.decode({ it: value })
      expect([value, result._tag]).toEqual([value, expected._tag])
      if (E.isLeft(expected)) return false
      expectPartOf(result.right.it, expected.right)
      expect(codec.is(result.right.it)).toBe(codec.is(expected.right))
      return true
    })
    expect(taken.length).toBeGreaterThan(0)
  })
})

describe.each([
  ['CommonJS', require.resolve('io-ts')],
  ['ES module', require.resolve('io-ts/es6/index.js')],
])("a second copy of io-ts's %s build", (_, entry) => {
  const copyOf = () => {
    const module = { exports: {} }
    const [{ text }] = buildSync({ entryPoints: [entry], bundle: true, format: 'cjs', write: false }).outputFiles
    require('node:vm').compileFunction(text, ['module', 'exports'])(module, module.exports)
    return module.exports as typeof t
  }
  const everything = (io: typeof t) =>
    io.type({
      scalars: io.tuple([
        io.string,
        io.number,
        io.boolean,
        io.Int,
        io.null,
        io.literal('a'),
        io.keyof({ a: null, b: null }),
      ]),
      loose: io.intersection([
        io.strict({ any: io.unknown }),
        io.partial({ list: io.UnknownArray, bag: io.UnknownRecord }),
      ]),
      either: io.union([io.string, io.undefined]),
      tagged: io.union([io.type({ tag: io.literal(0) }), io.type({ tag: io.literal(1) })]),
      lists: io.record(
        io.string,
        io.readonlyArray(io.array(io.brand(io.string, (text): text is never => text !== '', 'Filled'))),
      ),
    })

  it('is read as the first is', () => {
    // The input schema of a codec that runs by its own `validate` is empty.
    const schemaOf = (io) => M.toJsonSchema(pipe(M.from(everything(io)), M.auto(), M.build))
    const copy = copyOf()
    expect(copy.string).not.toBe(t.string)
    expect(schemaOf(copy)).toEqual(schemaOf(t))
  })
})
