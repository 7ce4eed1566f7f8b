import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'
import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { left, right } from '../support/results.js'
import { env, faultsOf, placed } from './support.js'

describe('a faulty file', () => {
  test('gives all its faults at once, each with its line, column and nearest name', () => {
    expect(
      faultsOf(`source: Order
target: Invoice
routes:
  customer.name: client.nmae
  customer.code: { form: client.code, via: [trim, uper] }
  total: { expression: source.qty * source.prise }
  nots: note
  kind: { value: retial }
`),
    ).toEqual([
      '4:1 no route to note; add a route, or list it under "ignore"',
      '5:18 the source has no client.nmae; did you mean "name"?',
      '6:20 there is no key "form" here; did you mean "from"?',
      '6:51 there is no check point "uper"; did you mean "upper"?',
      '7:44 source has no field "prise"; did you mean "price"?',
      '8:3 the target has no nots; did you mean "note"?',
      `9:18 is not one of the field's values; did you mean "retail"?`,
    ])
  })

  test('names the file, and the place in the document', () => {
    const errors = left(Spec.parse('version: 1\nsource: Ordr\n', env, { file: 'order.yaml' }))
    expect(errors).toStrictEqual([
      {
        code: 'invalid_mapping',
        message: 'there is no codec "Ordr" in env; did you mean "Order"?',
        source: ['source'],
        position: { line: 2, column: 9, file: 'order.yaml' },
      },
    ])
    expect(draw(errors)).toMatch(/^order\.yaml:2:9: source: there is no codec/)
  })

  test.each([
    ['rotes: { a: b }', '2:1 there is no key "rotes" here; did you mean "routes"?'],
    ['target: Label\nrotes: { text: b }', '3:1 there is no key "rotes" here; did you mean "routes"?'],
    ['routes:\n  a: b\n  a: c', '4:3 the key is repeated; it is first set on line 3'],
    ['routes: { 1: a, "1": b }', '2:17 the key is repeated'],
    ['routes: [a]', '2:9 expected an object, received a list'],
    [
      'routes: { a: true }',
      '2:14 expected text or a whole number or an object, received a boolean; put text in quotes',
    ],
    ['routes: { a: { via: trim } }', '2:14 a route needs one of'],
    ['routes: { a: { from: a, value: 1 } }', '2:25 a route has just one of'],
    ['routes: { a: [b, c] }', '2:18 only one route of a field may lack'],
    ['routes:\n  a: items[0]', '3:6 a path has no brackets'],
    ['routes: { a..b: c }', '2:11 the path has an empty key'],
    ['routes: { a: { from: a, via: split } }', '2:30 split needs an argument'],
    ['routes: { a: { from: a, via: { trim: true } } }', '2:32 trim takes no argument'],
    ['routes: { a: { from: a, via: { split: x, at: 1 } } }', '2:42 a check point has one key'],
    ['routes: { a: { from: a, via: { minLength: -1 } } }', '2:30 minLength: the length must be a whole number'],
    [
      'routes: { a: { from: a, via: { fromEpoch: second } } }',
      '2:43 is not one of the choices; did you mean "seconds"?',
    ],
    ['routes: { a: { from: a, via: { matches: "(" } } }', '2:30 matches: not a valid regular expression'],
    ['routes: { a: { from: a, via: { min: soon } } }', '2:30 the limit must be a number or an ISO 8601 date'],
    ['routes: { a: { from: a, via: { parseDate: "yyyy-MM-dd HH:mm" } } }', '2:30 Dates.parse: the pattern has a time'],
    ['routes: { a: { from: a, via: { nested: stamp } } }', '2:40 there is no mapping "stamp"; did you mean "stamps"?'],
    [
      'routes: { a: { from: a, via: { decode: Momen } } }',
      '2:40 there is no codec or mapping "Momen"; did you mean "Moment"?',
    ],
    ['routes: { a: { from: a, via: { load: rate } } }', '2:38 there is no source "rate" in env; did you mean "rates"?'],
    [
      'routes: { a: { from: a, via: { load: rates } } }',
      '2:30 has to be waited for, so read this mapping with Spec.parseAsync',
    ],
    ['source: Order\nroutes: { a: { from: qty, via: trim } }', '3:32 trim takes string, but it is given number'],
    [
      'source: Order\nroutes: { a: { from: qty, via: { each: trim } } }',
      '3:34 each takes array, but it is given number',
    ],
    ['source: Order\ntarget: Label\nroutes: { text: qty }', '4:17 the route gives number, but text is string'],
    [
      'source: Order\nroutes: { a: { from: note, when: source.qty } }',
      '3:41 source.qty is number, where a boolean is needed',
    ],
    [
      'source: Order\nroutes: { a: { from: client, via: { nested: { routes: { b: cod } } } } }',
      '3:60 the source has no cod; did you mean "code"?',
    ],
    ['target: Label\nignore: text', '3:9 text is required, so it cannot be ignored'],
    ['source: Post\ntarget: Article\nauto: true\nignore: draft', '4:1 no route to text'],
    ['source: Order\ninclude: stamps', '3:10 the fragment reads created_at, which the source does not have'],
    ['extends: ./base.yaml', '2:10 only SpecFile follows references to other files'],
    ['extends: base.yaml', '2:10 there is no mapping "base.yaml"; start the name of a file with "./"'],
    [
      'extends: a\nmappings:\n  a: { extends: b }\n  b: { include: a }',
      '5:17 "extends" and "include" go round in a circle: a -> b -> a',
    ],
    ['extends: a\nmappings:\n  a: { target: Label }', '4:3 no route to text'],
    ['description: nothing', '1:1 the file has no mapping'],
    ['mappings: { a: {}, b: {} }', '2:11 the file has named mappings only; name one in the option "mapping": "a", "b"'],
  ])('%j has one fault', (body, start) => {
    expect(faultsOf(body).map((text) => text.slice(0, start.length))).toEqual([start])
  })

  test('says only that its version is unknown, whatever else a later version has', () => {
    expect(placed(Spec.parse('version: 2\nnovel: !tag 1'))).toEqual([
      '1:10 this release of routelens reads version 1 of the format, not version 2',
    ])
    expect(placed(Spec.parse('routes: { a: b }'))).toEqual(['1:1 needs the key "version"; start with "version: 1"'])
  })

  test('has faults in the mappings that were not chosen reported too', () => {
    const text = 'version: 1\nmappings:\n  de: { routes: { a: b } }\n  fr: { source: Nothing }'
    expect(placed(Spec.parse(text, env, { mapping: 'ed' })).map((one) => one.slice(0, 45))).toEqual([
      '3:3 the file has no mapping "ed"; did you mea',
      '4:17 there is no codec "Nothing" in env; choo',
    ])
  })

  test('stops after 100 faults', () => {
    const errors = left(Spec.parse(`version: 1\n${Array.from({ length: 500 }, (_, n) => `key${n}: 1`).join('\n')}`))
    expect([errors.length, errors.at(-1).code]).toEqual([101, 'too_many_errors'])
  })
})

describe('the environment', () => {
  test.each(['constructor', 'toString', 'valueOf', 'hasOwnProperty'])('has no %s', (name) => {
    const body = `source: ${name}\nextends: ${name}\nroutes: { a: { expression: ${name}(1), via: [${name}, { load: ${name} }] } }`
    expect(faultsOf(body).map((text) => /there is no (\w+)/.exec(text)?.[1])).toEqual([
      'codec',
      'mapping',
      'function',
      'check',
      'source',
    ])
  })

  test('has its own faults reported where it is named', () => {
    const broken = pipe(M.between(t.type({}), t.type({ a: t.string })), M.build)
    const names = { codecs: { A: 'no codec' }, checkPoints: { b: 1 }, mappings: { broken } }
    expect(
      faultsOf('source: A\ninclude: broken\nroutes: { b: { value: 1, via: b } }', names).map(
        (text) => text.split(' ')[0],
      ),
    ).toEqual(['2:9', '3:10', '4:31'])
  })

  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  test.each(
    [null, 1, 'text', [], { codec: {} }, { codecs: new Map() }, [proxy]].map((one) => [
      one?.[0] === proxy ? 'a revoked proxy' : JSON.stringify(one),
      one,
    ]),
  )('or options given as %s give a Left', (name, given) => {
    const bad = name === 'a revoked proxy' ? proxy : given
    const text = 'version: 1\nroutes: { a: b }'
    expect(
      [Spec.parse(text, bad), Spec.parse(text, {}, bad), Spec.parse(bad), Spec.fromObject(bad)].map(({ _tag }) => _tag),
    ).toEqual(['Left', 'Left', 'Left', 'Left'])
  })
})

describe('fromObject', () => {
  test('points at a fault by its path', () => {
    expect(
      draw(left(Spec.fromObject({ version: 1, routes: { a: { expression: '1 + sorce' }, b: { value: () => 1 } } }))),
    ).toBe(
      'routes.b.value: expected plain data, received function\n' +
        'routes.a.expression: there is no variable "sorce"; did you mean "source"? (character 5)',
    )
  })

  test('refuses a cycle', () => {
    const routes = {}
    Object.assign(routes, { a: { from: '.', via: { nested: { routes } } } })
    expect(left(Spec.fromObject({ version: 1, routes }))).toMatchObject([{ code: 'cycle' }])
  })

  test('keeps nothing of the object, and no two results share a constant', () => {
    const value = { list: [1], at: new Date(0), big: 1n }
    const mapping = right(Spec.fromObject({ version: 1, strict: undefined, routes: { a: { value } } }))
    value.list.push(2)
    right(mapping.decode({})).a.list.push(3)
    expect(right(mapping.decode({}))).toStrictEqual({ a: { list: [1], at: new Date(0), big: 1n } })
  })
})
