// The guard of the format's promise: these files, and their results, stay as they are.
import { readdirSync, readFileSync } from 'node:fs'
import { Ajv } from 'ajv'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import * as SpecFile from 'routelens/SpecFile'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { faults, left, right } from '../support/results.js'
import { env, order } from './support.js'

const folder = new URL('v1/', import.meta.url)
const open = async (name, mapping?) => right(await SpecFile.read(new URL(name, folder), env, { mapping })())

describe('files of version 1 keep their meaning', () => {
  test('reshape.yaml', async () => {
    const [tea, pot, more] = [
      { sku: 'tea', qty: 1 },
      { sku: 'pot', qty: 3 },
      { sku: 'tea', qty: 2 },
    ]
    const input = {
      telecom: [
        { system: 'email', value: 'a@example.com' },
        { system: 'phone', value: '555' },
      ],
      first: 'Ada',
      last: 'King',
      alias: 'AL',
      lines: [tea, pot, more],
      products: [{ code: 'pot' }],
      stock: { tea: 9, pot: 1 },
      rows: [
        { order_id: 1, buyer_id: null, sku: 'tea' },
        { order_id: 1, buyer_id: null, sku: 'pot' },
      ],
      payments: [{ type: 'split', parts: [{ type: 'card', last4: '4242' }, { type: 'cash' }] }],
      colour: 'red',
    }
    expect(right((await open('reshape.yaml')).decode(input))).toStrictEqual({
      phone: '555',
      contacts: [{ kind: 'mail', rank: 1, address: 'a@example.com' }],
      name: 'Ada King',
      aliases: ['AL'],
      total: 6,
      ranking: [
        { ...pot, rank: 1 },
        { ...more, rank: 2 },
        { ...tea, rank: 3 },
      ],
      skus: ['tea', 'pot'],
      bySku: { tea: [tea, more], pot: [pot] },
      products: { pot: { code: 'pot' } },
      priced: [tea, { ...pot, product: { code: 'pot' } }, more],
      stock: { POT: 1, TEA: 9 },
      orders: [{ id: 1, buyer: null, lines: [{ sku: 'tea' }, { sku: 'pot' }] }],
      payments: [{ parts: [{ label: '4242' }, { label: 'cash' }] }],
      others: { colour: 'red' },
    })
  })

  test('invoice.yaml', async () => {
    const mapping = await open('invoice.yaml')
    const invoice = { customer: { name: 'Åse Müller', code: 'AM-1' }, kind: 'retail', total: 7.5 }
    const under = (options) => right(M.configure(options)(mapping).decode(order))
    expect(right(mapping.decode(order))).toStrictEqual(invoice)
    expect(under({ context: { admin: true }, groups: ['detail'] })).toStrictEqual({ ...invoice, note: 'by noon' })
    expect(under({ context: { admin: true } })).toStrictEqual(invoice)
    expect(under({ groups: ['detail'] })).toStrictEqual(invoice)
    expect(right(mapping.decode({ ...order, qty: 100 }))).toStrictEqual({ ...invoice, kind: 'trade', total: 250 })
    expect(faults(mapping.decode({ ...order, extra: 1 }))).toEqual(['unknown_key extra'])
    expect(left(mapping.decode({ ...order, qty: 0 }))).toMatchObject([{ message: 'must be positive', source: ['qty'] }])
    expect(left(mapping.decode({ ...order, qty: 400 }))).toMatchObject([{ target: ['total'] }])
  })

  test('article.json', async () => {
    const post = { post_id: 1, created_at: '2024-05-17', tags: [{ tag_name: 'a' }] }
    expect(right((await open('article.json')).decode(post))).toStrictEqual({
      postId: 1,
      createdAt: new Date('2024-05-17'),
      tags: [{ text: 'a' }],
    })
  })

  const customer = { first: 'Ada', last: 'King', billing_city: 'Leeds', billing_zip: '12' }
  const billed = { initials: 'AK', billing: { city: 'Leeds', zip: '00012' } }
  test.each([
    ['base', { ID: 4 }, { id: 4, language: 'en' }],
    ['base', [5], { id: 5, language: 'en' }],
    ['de', { id: 1, Bezeichnung: 'Tür' }, { id: 1, language: 'de', name: 'Tür' }],
    ['customer', customer, { ...billed, shipping: {} }],
    [
      'customer',
      { ...customer, depot: { city: 'Hull', zip: '7' } },
      { ...billed, shipping: { city: 'Hull', zip: '00007' } },
    ],
    [
      'tree',
      { name: 'a', kids: [{ name: 'b', kids: [{ name: 'c' }] }] },
      { label: 'a', children: [{ label: 'b', children: [{ label: 'c' }] }] },
    ],
    [
      'paths',
      { 'x.y': { '*': { '[0]': 1 } }, items: [{ sku: 'p' }, { sku: 'q' }] },
      { 'a.b': 1, lines: [{ code: 'p' }, { code: 'q' }], first: 'p', count: 2 },
    ],
    ['event', { AT: '2024-05-17', count: 2, other: 0 }, { at: new Date('2024-05-17'), count: 2 }],
    ['copy', { tag_name: 'x', other: 0 }, { tag_name: 'x' }],
  ])('partners.yaml, %s', async (name, input, output) => {
    const mapping = M.configure({ groups: ['full'] })(await open('partners.yaml', name))
    expect(right(mapping.decode(input))).toStrictEqual(output)
  })

  test('check-points.yaml', async () => {
    const valid = { email: 'a@example.com', url: 'https://example.com', uuid: '123e4567-e89b-12d3-a456-426614174000' }
    const input = {
      ...valid,
      text: ' salt & PEPPER ',
      blank: ' ',
      count: '20',
      price: '1.234,5',
      cents: 250,
      state: 'c',
      day: '2024-05-17',
      created_at: '2024-05-18',
      local: '27.10.2024 02:30',
      csv: 'a;b;c',
      grid: [[1, 2], [3]],
      rows: [
        { name: 'size', value: 'L' },
        { name: 'colour', value: 'red' },
      ],
      settings: '{"a":"1"}',
    }
    expect(right((await open('check-points.yaml')).decode(input))).toStrictEqual({
      text: { trimmed: 'salt & PEPPER', upper: 'SALT & PEPPER!', lower: 'Salt & pepper', title: 'Salt &amp; Pepper' },
      absence: { blank: { none: [] }, option: { _tag: 'Some', value: '20' }, kept: '20' },
      numbers: { plain: 20, german: 1234.5, big: 20n, text: '2.5', flag: false, euros: 2.5 },
      tables: { state: 'closed', other: null, band: 'middle' },
      dates: {
        iso: new Date('2024-05-17'),
        decoded: new Date('2024-05-17'),
        epoch: '1970-01-01 00:04:10',
        local: '27 Oktober 2024, 01:30',
      },
      lists: { last: 'c', joined: '1+2+3', both: [3, 2], colour: 'red', settings: { a: 1 } },
      nested: { inline: { key: 'size' }, decoded: { createdAt: new Date('2024-05-18') } },
      valid,
    })
  })

  test('columns.yaml', async () => {
    const mapping = await open('columns.yaml')
    const row = { id: ' 7 ', name: '', nick: ' ', price: '1.234,5', paid: 'yes', sent: '2024-05-17', due: '01.07.2024' }
    const dates = { sent: new Date('2024-05-17'), due: new Date('2024-06-30T22:00Z') }
    expect(right(mapping.decode(row))).toStrictEqual({ id: 7, name: '', price: 1234.5, paid: true, ...dates })
    expect(right(mapping.decode({ id: 7, name: 'a', price: null }))).toStrictEqual({ id: 7, name: 'a' })
    expect(faults(mapping.decode({ id: '', paid: 'maybe' })).map((fault) => fault.split(' ', 2).join(' '))).toEqual([
      'invalid_value id',
      'missing name',
      'invalid_value paid',
    ])
  })

  test('schemas.yaml', async () => {
    const mapping = await open('schemas.yaml')
    expect(right(mapping.decode({ client: { name: 'Ada', vip: true }, qty: 2 }))).toStrictEqual({ to: 'Ada', qty: 2 })
    expect(left(mapping.decode({ client: {}, qty: 0 })).map(({ source }) => source)).toEqual([
      ['client', 'name'],
      ['qty'],
    ])
  })

  test('stamps.yaml', async () => {
    const mapping = right(await SpecFile.read(new URL('stamps.yaml', folder))())
    expect(
      right(mapping.decode({ created_at: '2024-05-17 07:30:00.5+00', updated_at: '2024-05-17 10:00:00' })),
    ).toEqual({
      created: new Date('2024-05-17T07:30:00.500Z'),
      updated: new Date('2024-05-17T08:00:00Z'),
    })
  })

  test('options.yaml', async () => {
    const mapping = right(await SpecFile.readAsync(new URL('options.yaml', folder), env)())
    expect(right(await mapping.decode({ age: '7' })())).toStrictEqual({ age: { _tag: 'Some', value: 7 } })
    expect(right(await mapping.decode({})())).toStrictEqual({ age: { _tag: 'None' } })
  })

  test('messages.yaml', async () => {
    const mapping = await open('messages.yaml')
    expect(right(mapping.decode({ pin: ' 1234' }))).toStrictEqual({ pin: '1234' })
    expect(left(mapping.decode({ pin: ' 123' }))).toMatchObject([
      { message: 'needs four digits', rule: 'minLength', params: { length: 4 }, source: ['pin'] },
    ])
  })

  test('loads.yaml', async () => {
    const mapping = right(await SpecFile.readAsync(new URL('loads.yaml', folder), env)())
    const { home, ...loaded } = right(await mapping.decode({ code: 'NO' })())
    expect(loaded).toStrictEqual({ country: 'Norway', rate: 11 })
    expect(right(await home())).toBe('Japan')
  })
})

describe('the JSON Schema', () => {
  const isValid = new Ajv({ strict: true }).compile(Spec.jsonSchema)
  const documents = readdirSync(folder, { recursive: true })
    .filter((name) => /\.(yaml|json)$/.test(name))
    .map((name) => [name, parse(readFileSync(new URL(name, folder), 'utf8'))])

  test.each(documents)('accepts %s', (_, document) => {
    expect(isValid(document) || isValid.errors).toBe(true)
  })

  const partsOf = (value) =>
    typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(partsOf)] : [value]
  const plainNames = Spec.jsonSchema.definitions.checkPoint.anyOf[0].enum
  const keys = partsOf(Spec.jsonSchema).flatMap((part) => Object.keys(part?.properties ?? {}))

  test('has no key or check point that those files leave out', () => {
    const used = partsOf(documents).flatMap((part) => (typeof part === 'object' && part ? Object.keys(part) : part))
    expect([...keys, ...plainNames].filter((name) => !used.includes(name))).toEqual([])
  })

  test('has every built-in check point that needs no function', () => {
    expect(
      Object.keys(C)
        .filter((name) => !keys.includes(name) && !plainNames.includes(name))
        .sort(),
    ).toEqual(['map', 'scoped'])
  })

  test.each([
    { routes: {} },
    { version: 2, routes: {} },
    { version: 1, rotes: {} },
    { version: 1, routes: { a: {} } },
    { version: 1, routes: { a: [] } },
    { version: 1, routes: { a: null } },
    { version: 1, routes: { a: { from: 'a', value: 1 } } },
    { version: 1, routes: { a: { from: [] } } },
    { version: 1, routes: { a: { from: 'a', via: [{ at: 'x' }] } } },
    { version: 1, routes: { a: { from: 'a', via: [{ at: 1, split: ',' }] } } },
    { version: 1, routes: { a: { from: 'a', via: [[['trim']]] } } },
    { version: 1, routes: { a: { from: 'a', via: { lookup: { fallback: 1 } } } } },
    { version: 1, routes: { a: { from: 'a', via: { nested: { version: 1 } } } } },
    { version: 1, include: [{ prefix: 'a' }] },
    { version: 1, routes: {}, mappings: { a: { strict: 'yes' } } },
  ])('refuses %j, as the reader does', (document) => {
    expect([isValid(document), Spec.fromObject(document)._tag]).toEqual([false, 'Left'])
  })
})
