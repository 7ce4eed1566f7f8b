import { flow, pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, left, right } from '../../support/results.js'
import { label, one, RawLabel, Tag, toIssue, toTag } from './fixtures.js'

describe('a faulty definition', () => {
  const Target = t.intersection([t.type({ name: t.string }), t.partial({ note: t.string })])
  const faulty = (...steps) => {
    const mapping = pipe(M.between(RawLabel, Target), flow(...steps), M.build)
    const errors = left(M.verify(mapping))
    expect(left(mapping.decode(label('a')))).toEqual(errors)
    expect(left(mapping.map(label('a')))).toEqual(errors)
    expect(errors.map(({ code }) => code)).toEqual(errors.map(() => 'invalid_mapping'))
    return errors.map(({ message }) => message)
  }

  it('names each field without a route, optional ones too', () => {
    expect(faulty(M.strict)).toEqual([
      'no route to name; add a route',
      'no route to note; add a route, or name it in M.ignore',
    ])
  })

  it('offers the neighbour of a mistyped path', () => {
    expect(faulty(M.route('nmae', 'name'), M.ignore('note'))).toEqual(['the source has no nmae; did you mean "name"?'])
    expect(faulty(M.auto(), M.route('color', 'notes'))[0]).toBe('the target has no notes; did you mean "note"?')
  })

  it('refuses two unconditional routes of one rank', () => {
    expect(faulty(M.route('name', 'name'), M.route('color', 'name'), M.ignore('note'))).toEqual([
      expect.stringContaining('name has two explicit routes'),
    ])
  })

  it('refuses a required field that is ignored or only conditional', () => {
    expect(faulty(M.ignore('name', 'note'))).toEqual([expect.stringContaining('cannot be ignored')])
    expect(faulty(M.group('g', M.auto()), M.ignore('note'))).toEqual([expect.stringContaining('conditional')])
  })

  it('refuses arguments of the wrong kind', () => {
    const steps = [
      M.route(1, 'name'),
      M.route('name', null, 'name'),
      M.route('name'),
      M.routes(null),
      M.compute(1, 'name'),
      M.include({}),
      M.when(1, 2),
      M.when(
        () => true,
        () => 1,
      ),
      M.discover(1),
      M.route('name', C.nested(undefined), 'name'),
      M.route('name', C.map(1), 'name'),
    ]
    for (const step of steps) expect(faulty(step)).toEqual([expect.stringMatching(/^expected /)])
    for (const mapping of [
      M.build(undefined),
      M.build(M.between(1, Target)),
      M.compose(toTag)(1),
      M.partial(1),
      M.configure({ maxDepth: -1 })(toTag),
      M.lazy(() => 1),
    ]) {
      expect(faults(mapping.decode({}))).toEqual(['invalid_mapping'])
    }
  })

  it('is found inside a nested mapping, even one that no input reaches', () => {
    const inner = pipe(M.between(RawLabel, Tag), M.build)
    expect(faults(one(t.array(RawLabel), [C.each(C.nested(inner))], t.array(Tag)).decode({ a: [] }))).toEqual([
      'invalid_mapping -> b.*.title',
    ])
  })

  it('is told from a sound one, which `verify` gives back', () => {
    expect(right(M.verify(toIssue))).toBe(toIssue)
  })
})
