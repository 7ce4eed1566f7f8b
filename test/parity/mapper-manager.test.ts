import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as Registry from 'routelens/Registry'
import { expect, test } from 'vitest'
import { faults, right } from '../support/results.js'

class Cat {
  name = 'Miso'
}
class Kitten extends Cat {}
const CatCodec = K.instance(Cat, { name: t.string })
const Named = t.type({ name: t.string })
const Tag = t.type({ text: t.string })

const catTag = pipe(M.between(CatCodec, Tag), M.route('name', 'text'), M.build)
const tagged = (text: string) => pipe(M.between(Named, Tag), M.constant(text, 'text'), M.build)

test('a mapper is found by its pair of classes or codecs', () => {
  const namedCat = pipe(M.between(Named, CatCodec), M.auto(), M.build)
  const registry = Registry.of(catTag, namedCat)
  expect(right(Registry.get(Cat, Tag)(registry))).toBe(catTag)
  expect(Registry.map(registry, { source: Named, target: Cat })({ name: 'Miso' })).toStrictEqual(E.right(new Cat()))
})

test('an exact pair comes first, and no predicate is asked', () => {
  const asked: Array<unknown> = []
  const registry = pipe(
    Registry.of(),
    Registry.add(tagged('any'), (value) => asked.push(value) > 0),
    Registry.add(catTag),
  )
  expect(Registry.map(registry, { target: Tag })(new Cat())).toStrictEqual(E.right({ text: 'Miso' }))
  expect(asked).toEqual([])
})

test('predicates come next, in order', () => {
  const registry = pipe(
    Registry.of(catTag),
    Registry.add(tagged('some cat'), (value) => value instanceof Cat),
    Registry.add(tagged('some pet'), Named.is),
  )
  const toTag = Registry.map(registry, { target: Tag })
  expect([toTag(new Kitten()), toTag({ name: 'Rex' })]).toStrictEqual([
    E.right({ text: 'some cat' }),
    E.right({ text: 'some pet' }),
  ])
})

test('no match is an error', () => {
  expect(faults(Registry.map(Registry.of(catTag), { target: Tag })(new Kitten()))).toEqual(['no_match'])
})

test('a matcher is of your own kind', () => {
  const nameLike = (pattern: RegExp) => (value: unknown) => Named.is(value) && pattern.test(value.name)
  const registry = pipe(
    Registry.of(),
    Registry.add(tagged('A to L'), nameLike(/^[A-L]/)),
    Registry.add(tagged('M to Z'), nameLike(/^[M-Z]/)),
  )
  expect(Registry.map(registry)({ name: 'Rex' })).toStrictEqual(E.right({ text: 'M to Z' }))
})
