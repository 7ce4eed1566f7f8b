import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as Dates from 'routelens/Dates'
import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import * as Xml from 'routelens/Xml'
import { expect, test } from 'vitest'
import { faults, right } from '../support/results.js'

const Parcel = t.type({
  to: t.type({ city: t.string }),
  service: t.string,
  kg: t.number,
  extras: t.array(t.type({ name: t.string, value: t.string })),
})
const extras = [
  { name: 'floor', value: '3' },
  { name: 'bell', value: 'Roth' },
]
const parcel = { to: { city: ' bad ems ' }, service: 'X', kg: 4, extras }

test('rule sets have names', () => {
  const rules = `
version: 1
mappings:
  road: { routes: { weight: kg } }
  air: { routes: { class: service } }`
  const by = (mapping: string) => right(Spec.parse(rules, {}, { mapping })).decode(parcel)
  expect([by('road'), by('air')]).toStrictEqual([E.right({ weight: 4 }), E.right({ class: 'X' })])
})

test('a field is a constant', () => {
  expect(pipe(M.from(Parcel), M.constant('kg', 'unit'), M.build).map(parcel)).toStrictEqual(E.right({ unit: 'kg' }))
})

test('paths are dotted on both sides', () => {
  const mapping = pipe(M.from(Parcel), M.route('to.city', 'label.address.town'), M.build)
  expect(mapping.map(parcel)).toStrictEqual(E.right({ label: { address: { town: ' bad ems ' } } }))
})

test('dates are formatted from text, seconds or milliseconds', () => {
  const stamp = Dates.format('dd.MM.yyyy HH:mm', { zone: 'Europe/Berlin' })
  const mapping = pipe(
    M.from(t.type({ text: t.string, seconds: t.number, ms: t.number })),
    M.route('text', Dates.parse('yyyy/MM/dd HH:mm', { zone: 'UTC' }), stamp, 'booked'),
    M.route('seconds', C.fromEpoch('seconds'), stamp, 'sent'),
    M.route('ms', C.fromEpoch('milliseconds'), stamp, 'arrived'),
    M.build,
  )
  expect(mapping.map({ text: '2023/12/31 23:30', seconds: 1_704_153_600, ms: 1_719_792_000_000 })).toStrictEqual(
    E.right({ booked: '01.01.2024 00:30', sent: '02.01.2024 01:00', arrived: '01.07.2024 02:00' }),
  )
})

test('a dictionary has a default', () => {
  const mapping = pipe(
    M.from(Parcel),
    M.route('service', C.lookup({ X: 'express' }, { fallback: 'standard' }), 'speed'),
    M.build,
  )
  expect(['X', 'Q'].map((service) => right(mapping.map({ ...parcel, service })).speed)).toEqual(['express', 'standard'])
})

test('numeric bands have open ends', () => {
  const sizes = C.ranges([
    { max: 2, value: 'S' },
    { min: 2, max: 10, value: 'M' },
    { min: 10, value: 'L' },
  ])
  const mapping = pipe(M.from(Parcel), M.route('kg', sizes, 'size'), M.build)
  expect([-1, 2, 2.5, 10, 900].map((kg) => right(mapping.map({ ...parcel, kg })).size)).toEqual([
    'S',
    'S',
    'M',
    'M',
    'L',
  ])
})

test('a value is picked from a list of name/value rows', () => {
  const mapping = pipe(
    M.from(Parcel),
    M.route(
      'extras',
      C.filter(({ name }) => name === 'bell'),
      C.at(0),
      C.map((row) => row?.value),
      'ring',
    ),
    M.build,
  )
  expect(mapping.map(parcel)).toStrictEqual(E.right({ ring: 'Roth' }))
  expect(mapping.map({ ...parcel, extras: [] })).toStrictEqual(E.right({}))
})

test('functions chain', () => {
  const slug = C.chain(C.trim, C.titleCase, C.split(' '), C.join('-'))
  expect(pipe(M.from(Parcel), M.route('to.city', slug, 'city'), M.build).map(parcel)).toStrictEqual(
    E.right({ city: 'Bad-Ems' }),
  )
})

test('a rule set names a custom resolver', () => {
  const times = (factor: number) => C.map((value: number) => value * factor)
  const rules = 'version: 1\nroutes: { grams: { from: kg, via: { times: 1000 } } }'
  expect(right(Spec.parse(rules, { checkPoints: { times } })).decode(parcel)).toStrictEqual(E.right({ grams: 4000 }))
})

const toElements = pipe(
  M.from(Parcel),
  M.routes({ '@service': 'service', 'weight.#text': 'kg' }),
  M.constant('kg', 'weight.@unit'),
  M.build,
)
const xmlOf = (input: unknown) =>
  right(
    pipe(
      toElements.decode(input),
      E.flatMap(Xml.write({ root: 'parcel', namespaces: { '': 'urn:post' }, declaration: false })),
    ),
  )

test('XML has attributes, a root and a namespace', () => {
  expect(xmlOf(parcel)).toBe('<parcel xmlns="urn:post" service="X"><weight unit="kg">4</weight></parcel>')
})

test('XML is checked against an XSD', async () => {
  const check = Xml.validate(`
    <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:post" elementFormDefault="qualified">
      <xs:element name="parcel"><xs:complexType>
        <xs:sequence><xs:element name="weight"><xs:complexType><xs:simpleContent>
          <xs:extension base="xs:positiveInteger"><xs:attribute name="unit"/></xs:extension>
        </xs:simpleContent></xs:complexType></xs:element></xs:sequence>
        <xs:attribute name="service"/>
      </xs:complexType></xs:element>
    </xs:schema>`)
  expect(await check(xmlOf(parcel))()).toStrictEqual(E.right(xmlOf(parcel)))
  expect(faults(await check(xmlOf({ ...parcel, kg: 0 }))())).toEqual(['invalid_value weight'])
})
