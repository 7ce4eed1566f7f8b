// Targets that do not say which field they fill: an optic that is no path, and a setter.
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import { Lens } from 'monocle-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as P from 'routelens/Point'
import { describe, expect, it } from 'vitest'
import { frozen, right } from '../support/results.js'

const Source = t.type({ id: t.number, name: t.string })

describe('an optic that is no path', () => {
  const loud = new Lens(
    (whole) => whole.label?.toLowerCase(),
    (value) => (whole) => ({ ...whole, label: value.toUpperCase() }),
  )
  const Target = t.type({ id: t.number, label: t.string })
  const mapping = pipe(M.between(Source, Target), M.route('id', 'id'), M.route('name', loud), M.build)
  const stored = frozen({ id: 1, label: 'ADA', note: 'kept' })

  it('writes what a patch gives it', () =>
    expect(right(M.into(M.partial(mapping), stored)({ name: 'eva' }))).toEqual({ ...stored, label: 'EVA' }))

  it('is left alone by a patch of another field', () =>
    expect(right(M.into(M.partial(mapping), stored)({ id: 2 }))).toEqual({ ...stored, id: 2 }))

  it('writes its part of a whole input', () =>
    expect(right(M.into(mapping, stored)({ id: 2, name: 'eva' }))).toEqual({ id: 2, label: 'EVA', note: 'kept' }))
})

describe('a setter', () => {
  class Badge {
    id = 0
    label = ''
    rename(name) {
      this.label = name.toUpperCase()
    }
  }
  const Target = K.instance(Badge, { id: t.number })
  const mapping = pipe(M.between(Source, Target), M.route('id', 'id'), M.route('name', P.setter('rename')), M.build)

  it.each([
    [{ name: 'eva' }, { id: 1, label: 'EVA' }],
    [{ id: 2 }, { id: 2, label: 'ADA' }],
  ])('is called on a copy, and only if the patch %j has its value', (patch, expected) => {
    const stored = frozen(right(mapping.decode({ id: 1, name: 'ada' })))
    const updated = right(M.into(M.partial(mapping), stored)(patch))
    expect(updated).toBeInstanceOf(Badge)
    expect({ ...updated }).toEqual(expected)
  })
})
