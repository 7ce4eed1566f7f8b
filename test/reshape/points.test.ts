import fc from 'fast-check'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { faults, frozen, left, right } from '../support/results.js'
import { built } from './support.js'

const contact = (system, value, more) => ({ system, value, ...more })
const [phone, email] = ['phone', 'email'].map((system) => P.find('telecom', { system }, 'value'))
const Patient = t.type({ telecom: t.array(t.type({ system: t.string, value: t.string })) })
const Flat = t.partial({ phone: t.string, email: t.string })

describe('P.find as a lens', () => {
  const contacts = fc.array(
    fc.record(
      { system: fc.constantFrom('phone', 'fax'), value: fc.string(), use: fc.nat(1) },
      { requiredKeys: ['system'], noNullPrototype: true },
    ),
  )
  const wholes = fc.record({ telecom: contacts }, { requiredKeys: [], noNullPrototype: true }).map(frozen)

  it('keeps the laws of a lens', () => {
    fc.assert(
      fc.property(wholes, fc.option(fc.string(), { nil: undefined }), fc.string(), fc.string(), (whole, any, a, b) => {
        expect(phone.get(phone.set(any)(whole))).toBe(any)
        expect(phone.set(phone.get(whole))(whole)).toBe(whole)
        expect(phone.set(b)(phone.set(a)(whole))).toEqual(phone.set(b)(whole))
      }),
    )
  })

  it('updates the first match or appends one, and leaves no stub', () => {
    const fax = contact('fax', '1')
    expect(
      phone
        .set('3')({ telecom: [contact('phone', '2'), contact('phone', '4')] })
        .telecom.map(({ value }) => value),
    ).toEqual(['3', '4'])
    expect(phone.set('2')({ telecom: [fax] })).toEqual({ telecom: [fax, contact('phone', '2')] })
    expect(phone.set(undefined)({ telecom: [contact('phone', '2'), fax] })).toEqual({ telecom: [fax] })
    expect(phone.set(undefined)({})).toEqual({})
  })

  it('finds inside what it found, and by __proto__', () => {
    const inner = P.find('ext', { url: 'a' }, P.find('ext', { ['__proto__']: 'b' }, 'v'))
    const whole = inner.set(1)({})
    expect(JSON.stringify(whole)).toBe('{"ext":[{"url":"a","ext":[{"__proto__":"b","v":1}]}]}')
    expect([inner.get(whole), inner.set(undefined)(whole)]).toEqual([1, { ext: [] }])
  })
})

describe('P.find as a source', () => {
  const toFlat = built(
    M.between(Patient, Flat),
    M.route(phone, C.ifPresent(C.maxLength(3)), 'phone'),
    M.route(email, 'email'),
  )
  const patient = frozen({ telecom: [contact('fax', '0'), contact('phone', '1', { rank: 1 })] })

  it('reads the first match, and reports an error at its index', () => {
    expect(right(toFlat.decode(patient))).toStrictEqual({ phone: '1' })
    expect(faults(toFlat.decode({ telecom: [contact('fax', '0'), contact('phone', '1234')] }))).toEqual([
      'invalid_value telecom.1.value -> phone',
    ])
  })

  it('reports the errors of its route beside those of other fields', () => {
    const mapping = built(M.from(t.type({ ...Patient.props, age: t.number })), M.route(phone, C.toInt, 'phone'))
    expect(faults(mapping.decode({ age: 'x', telecom: [contact('phone', 'x')] }))).toEqual([
      'invalid_type age',
      'invalid_value telecom.0.value -> phone',
    ])
  })

  it('reports an error at its index inside a fragment too', () => {
    const mapping = built(M.from(t.type({ patient: Patient })), M.include(toFlat, { from: 'patient' }))
    expect(faults(mapping.decode({ patient: { telecom: [contact('phone', '1234')] } }))).toEqual([
      'invalid_value patient.telecom.0.value -> phone',
    ])
  })

  it('goes back to one list', () => {
    expect(right(right(M.reverse(toFlat)).map({ phone: '1', email: 'e' }))).toEqual({
      telecom: [contact('phone', '1'), contact('email', 'e')],
    })
  })

  it('has no way back to elements with a required field that nothing reads', () => {
    const Ranked = t.type({ telecom: t.array(t.type({ system: t.string, value: t.string, rank: t.number })) })
    expect(faults(M.reverse(built(M.from(Ranked), M.route(phone, 'phone'))))[0]).toMatch(/^irreversible telecom/)
  })

  it('puts back a change, a new element and a removal, and leaves the others', () => {
    const put = (edited) => right(M.putBack(toFlat, patient)(edited)).telecom
    expect(put({ phone: '2', email: 'e' })).toEqual([
      contact('fax', '0'),
      contact('phone', '2', { rank: 1 }),
      contact('email', 'e'),
    ])
    expect(put({ email: 'e' })).toEqual([contact('fax', '0'), contact('email', 'e')])
  })

  it('refuses a removal that would show a second match', () => {
    expect(left(M.putBack(toFlat, { telecom: [contact('phone', '1'), contact('phone', '2')] })({}))[0].code).toBe(
      'irreversible',
    )
  })

  it('follows a patch that replaces the list', () => {
    expect(right(M.into(M.partial(toFlat), { phone: '1' })({ telecom: [contact('email', 'e')] }))).toEqual({
      email: 'e',
    })
  })

  it('comes from the value, and from the field that it is found by', () => {
    expect(Lineage.sourcesOf(toFlat, 'phone')).toEqual([
      ['telecom', '*', 'value'],
      ['telecom', '*', 'system'],
    ])
  })

  it('works among alternatives, and where the source has no codec', () => {
    const mapping = built(M.to(t.type({ any: t.string })), M.route(P.firstOf(phone, email), 'any'))
    expect(right(mapping.decode({ telecom: [null, contact('email', 'e')] }))).toEqual({ any: 'e' })
  })
})

describe('P.find as a target', () => {
  const toPatient = built(M.between(Flat, Patient), M.route('phone', phone), M.route('email', email))

  it('appends an element for each value that is there', () => {
    expect(right(toPatient.decode({ email: 'e' }))).toEqual({ telecom: [contact('email', 'e')] })
    expect(right(toPatient.decode({}))).toEqual({ telecom: [] })
  })

  it('updates a list that another route fills, on a condition', () => {
    const Source = t.type({ ...Patient.props, mobile: t.string })
    const mapping = built(
      M.between(Source, Patient),
      M.route('telecom', 'telecom'),
      M.when(({ mobile }) => mobile !== '', M.route('mobile', phone)),
    )
    const telecom = [contact('phone', '1'), contact('fax', '0')]
    expect(right(mapping.decode({ telecom, mobile: '2' })).telecom).toEqual([contact('phone', '2'), telecom[1]])
    expect(right(mapping.decode({ telecom, mobile: '' })).telecom).toEqual(telecom)
  })

  it("holds the list to the target's codec", () => {
    const Short = t.type({ telecom: t.refinement(Patient.props.telecom, (items) => items.length < 2) })
    const mapping = built(M.between(Flat, Short), M.route('phone', phone), M.route('email', email))
    expect(left(mapping.decode({ phone: '1', email: 'e' }))[0].target).toEqual(['telecom'])
    const Loose = t.type({ ...Patient.props, phone: t.number })
    expect(
      left(built(M.between(Loose, Patient), M.route('phone', phone)).decode({ telecom: [], phone: 1 }))[0].source,
    ).toEqual(['phone'])
  })

  it('keeps the other elements under a patch', () => {
    const existing = { telecom: [contact('phone', '1'), contact('email', 'e')] }
    expect(right(M.into(M.partial(toPatient), existing)({ phone: '2' })).telecom).toEqual([
      contact('phone', '2'),
      contact('email', 'e'),
    ])
  })

  it('keeps the stored elements that no route writes', () => {
    const existing = frozen({ telecom: [contact('fax', '0'), contact('phone', '1')] })
    for (const mapping of [toPatient, M.partial(toPatient)])
      expect(right(M.into(mapping, existing)({ phone: '2', email: 'e' })).telecom).toEqual([
        contact('fax', '0'),
        contact('phone', '2'),
        contact('email', 'e'),
      ])
  })

  it('does not translate a patch of one element into a list that would erase the others', () => {
    expect(M.partial(toPatient).decode({ phone: '2' })._tag).toBe('Left')
    expect(right(M.partial(toPatient).decode({}))).toEqual({})
  })

  it('goes back, and has a lineage', () => {
    expect(right(right(M.reverse(toPatient)).map({ telecom: [contact('email', 'e')] }))).toEqual({ email: 'e' })
    expect(Lineage.targetsOf(toPatient, 'phone')).toEqual([['telecom', '*', 'value']])
  })

  it.each([
    [[M.route('phone', phone), M.route('email', phone)], 'two explicit routes'],
    [[M.route('phone', P.find('telecom', { value: 'x' }, 'sistem'))], 'did you mean "system"?'],
    [[M.route('phone', P.find('telecom', { system: 1 }, 'value'))], 'there can be no telecom[system=1]'],
    [[M.route('phone', P.find('telecom', { system: 'a' }, 'system'))], 'no route to telecom[system="a"].value'],
    [[M.route('phone', P.find('telecom', {}, 'value'))], 'to find an element by'],
  ])('is checked with the mapping (%#)', (steps, words) => {
    expect(left(M.verify(built(M.between(Flat, Patient), ...steps))).map(({ message }) => message)).toEqual([
      expect.stringContaining(words),
    ])
  })
})

describe('P.tuple', () => {
  const Person = t.type({ first: t.string, last: t.string })
  const toName = built(M.from(Person), M.route(P.tuple('first', 'last'), C.join(' '), 'name'))

  it('has a source for each point, and an error at the one that is at fault', () => {
    expect(Lineage.sourcesOf(toName, 'name')).toEqual([['first'], ['last']])
    const toSize = built(M.from(Person), M.route(P.tuple('first', P.tuple('last')), C.at(1), C.each(C.toInt), 'size'))
    expect(faults(toSize.decode({ first: '1', last: 'x' }))).toEqual(['invalid_value last -> size.0'])
  })

  it('goes back where its check points do, and does not guess which part has the separator', () => {
    const back = right(M.reverse(toName))
    expect(right(back.map({ name: 'Ada King' }))).toEqual({ first: 'Ada', last: 'King' })
    expect(left(back.map({ name: 'Mary Ann Evans' }))[0].code).toBe('irreversible')
    expect(right(M.putBack(toName, { first: 'Ada', last: 'King', id: 1 })({ name: 'Ada Byron' }))).toEqual({
      first: 'Ada',
      last: 'Byron',
      id: 1,
    })
    expect(left(M.putBack(toName, { first: 'A', last: 'B' })({ name: 'A B C' }))[0].code).toBe('irreversible')
  })
})

describe('P.rest', () => {
  const toItem = built(M.from(t.record(t.string, t.string)), M.route('id', 'id'), M.route(P.rest, 'extras'))

  it('has the declared keys that no route, auto or ignore names, and no undeclared one', () => {
    const Source = t.type({ a: t.type({ x: t.number }), b_c: t.number, pin: t.number, d: t.number })
    const Target = t.intersection([
      t.type({ x: t.number, bC: t.number, others: t.UnknownRecord }),
      t.partial({ pin: t.number }),
    ])
    const mapping = built(
      M.between(Source, Target),
      M.route('a.x', 'x'),
      M.auto(),
      M.ignore('pin'),
      M.route(P.rest, 'others'),
    )
    expect(right(mapping.decode({ a: { x: 1 }, b_c: 2, pin: 3, d: 4, token: 5 })).others).toEqual({ d: 4 })
  })

  it('leaves out what a group that is off, or a nested mapping, reads', () => {
    const Source = t.type({ a: t.number, b: t.number, c: t.number })
    const inner = built(M.from(t.type({ b: t.number })), M.auto())
    const mapping = built(
      M.from(Source),
      M.group('staff', M.route('a', 'a')),
      M.route(P.whole, C.nested(inner), 'in'),
      M.route(P.rest, 'others'),
    )
    expect(right(mapping.decode({ a: 1, b: 2, c: 3 }))).toEqual({ in: { b: 2 }, others: { c: 3 } })
  })

  it('takes __proto__ as any other key of a record', () => {
    expect(Object.keys(right(toItem.decode(JSON.parse('{"id":"1","__proto__":"x"}'))).extras)).toEqual(['__proto__'])
  })

  it('goes back beside the other routes, and refuses a key that one of them has', () => {
    const back = right(M.reverse(toItem))
    expect(right(back.map({ id: '1', extras: { a: 'x' } }))).toEqual({ id: '1', a: 'x' })
    expect(left(back.map({ id: '1', extras: { id: '2' } }))[0].code).toBe('irreversible')
  })

  it('is a fault where each input decides which keys are read', () => {
    const mapping = built(M.to(t.type({ a: t.number, others: t.unknown })), M.auto(), M.route(P.rest, 'others'))
    expect(left(M.verify(mapping))[0].message).toContain('P.rest cannot tell')
  })
})
