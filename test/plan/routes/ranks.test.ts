import { flow, pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { right } from '../../support/results.js'

describe('ranks', () => {
  const Name = t.type({ first: t.string, last: t.string })
  const Person = t.type({ name: Name, other: Name })
  const person = { name: { first: 'a', last: 'b' }, other: { first: 'c', last: 'd' } }
  const Named = t.type({ name: Name })
  const fragment = pipe(M.between(Person, Named), M.route('other', 'name'), M.build)
  const nameBy = (...steps) =>
    [steps, steps.toReversed()].map(
      (order) => right(pipe(M.between(Person, Named), flow(...order), M.build).decode(person)).name,
    )

  it('put included routes over discovered ones, and explicit ones over both, in any order', () => {
    expect(nameBy(M.auto(), M.include(fragment))).toEqual([person.other, person.other])
    expect(nameBy(M.auto(), M.include(fragment), M.route('name', 'name'))).toEqual([person.name, person.name])
  })

  it('let a deeper path override just its leaf', () => {
    const mixed = { first: 'x', last: 'd' }
    expect(nameBy(M.include(fragment), M.constant('x', 'name.first'))).toEqual([mixed, mixed])
    expect(nameBy(M.auto(), M.constant('x', 'name.first'))[0]).toEqual({ first: 'x', last: 'b' })
  })

  it('try conditional routes in order, before the unconditional one', () => {
    const [yes, no] = [() => true, () => false]
    expect(nameBy(M.auto(), M.when(yes, M.route('other', 'name')))).toEqual([person.other, person.other])
    expect(nameBy(M.auto(), M.when(no, M.route('other', 'name')))).toEqual([person.name, person.name])
    const firsts = nameBy(
      M.when(yes, M.constant('1', 'name.first')),
      M.auto(),
      M.when(yes, M.constant('2', 'name.first')),
    )
    expect(firsts.map(({ first }) => first)).toEqual(['1', '2'])
  })

  it('let a conditional route to a parent beat lower routes to its fields', () => {
    const leaves = pipe(
      M.between(Person, Named),
      M.routes({ 'name.first': 'name.last', 'name.last': 'name.first' }),
      M.build,
    )
    expect(
      nameBy(
        M.include(leaves),
        M.when(() => true, M.route('other', 'name')),
      )[0],
    ).toEqual(person.other)
    expect(
      nameBy(
        M.include(leaves),
        M.when(() => false, M.route('other', 'name')),
      )[0],
    ).toEqual({ first: 'b', last: 'a' })
  })
})
