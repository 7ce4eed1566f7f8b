import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import * as Spec from 'routelens/Spec'
import { expect, test } from 'vitest'
import { right } from '../support/results.js'
import { env, order } from './support.js'

const soup = (...units) => fc.array(fc.constantFrom(...units), { maxLength: 8 }).map((parts) => parts.join(''))
const pathLike = soup('a', 'b', '.', '.', '*', '\\', '[', ']', '#', '0', ' ', '__proto__', 'é')

/** A Left must explain itself, and not stand for an exception; a mapping that was let through must not be faulty. */
const expectSound = (result, input) => {
  const errors = result._tag === 'Left' ? result.left : (result.right.decode(input).left ?? [])
  if (result._tag === 'Left') expect(errors.length).toBeGreaterThan(0)
  else expect(errors.filter(({ code }) => code === 'invalid_mapping')).toEqual([])
  expect(errors.filter((error) => 'cause' in error)).toEqual([])
}

test('any keys, once escaped, make a path to exactly those keys on both sides', () => {
  const key = fc.oneof(pathLike, fc.string({ unit: 'binary' })).filter((text) => text !== '')
  fc.assert(
    fc.property(fc.array(key, { minLength: 1, maxLength: 5 }), (keys) => {
      const path = keys.map((one) => one.replace(/[\\.*[]/g, '\\$&')).join('.')
      const data = keys.reduceRight((inner, one) => ({ [one]: inner }), 'found')
      const mapping = right(Spec.fromObject({ version: 1, routes: { [path]: path } }))
      expect(JSON.stringify(right(mapping.decode(data)))).toBe(JSON.stringify(data))
    }),
    { numRuns: 300 },
  )
})

test('any text as a path gives a mapping that runs, or a Left', () => {
  fc.assert(
    fc.property(fc.dictionary(pathLike, pathLike, { maxKeys: 2 }), fc.jsonValue(), (routes, input) =>
      expectSound(Spec.fromObject({ version: 1, routes }), input),
    ),
    { numRuns: 500 },
  )
})

const key = fc.constantFrom('a', 'b', 'c.*', 'd.*', '__proto__', '0', '*', '.*')
const path = fc.array(fc.constantFrom('a', 'b', '*', '0'), { minLength: 1, maxLength: 4 }).map((keys) => keys.join('.'))
const { template, data } = fc.letrec((tie) => ({
  template: fc.dictionary(
    key,
    fc.oneof({ maxDepth: 3 }, path, path, pathLike, tie('template'), fc.array(tie('template'), { maxLength: 2 })),
    { minKeys: 1, maxKeys: 2 },
  ),
  data: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(1, 'x', null),
    fc.array(tie('data'), { maxLength: 3 }),
    fc.record({ a: tie('data'), b: tie('data') }),
  ),
}))

test('any value as a template gives a mapping that runs, or a Left', () => {
  fc.assert(
    fc.property(fc.oneof(template, template, fc.anything()), data, (written, a) => {
      const result = Spec.fromTemplate(written)
      expectSound(result, { a, b: a })
      if (result._tag === 'Right') right(result.right.decode({ a, b: a }))
    }),
    { numRuns: 1000 },
  )
})

test('a template of plain paths and constants gives what reading them one by one gives', () => {
  const leaf = fc.oneof(
    soup('a', '.', '*').map((text) => `#${text}`),
    soup('.a', '.b').map((text) => `a${text}`),
  )
  const { plain } = fc.letrec((tie) => ({
    plain: fc.dictionary(fc.constantFrom('x', 'y', 'z.z'), fc.oneof({ maxDepth: 3 }, leaf, tie('plain')), {
      minKeys: 1,
      maxKeys: 2,
    }),
  }))
  const model = (part, input) => {
    if (typeof part === 'string')
      return part[0] === '#' ? part.slice(1) : part.split('.').reduce((value, one) => value?.[one], input)
    const entries = Object.entries(part)
      .map(([name, inner]) => [name, model(inner, input)])
      .filter(([, value]) => value !== undefined)
    return entries.length > 0 ? Object.fromEntries(entries) : undefined
  }
  fc.assert(
    fc.property(plain, data, (written, a) => {
      expect(right(right(Spec.fromTemplate(written)).decode({ a }))).toEqual(model(written, { a }) ?? {})
    }),
    { numRuns: 300 },
  )
})

test('any text as an expression gives a mapping that runs, or a Left', () => {
  const text = soup(
    'source',
    '.a',
    '[0]',
    '1',
    '"a"',
    ' + ',
    ' / ',
    ' in ',
    '!',
    '(',
    ')',
    'size(',
    '.map(x, x)',
    '?',
    ':',
    'null',
    '[',
    ']',
    '{}',
    ',',
  )
  fc.assert(
    fc.property(text, data, (expression, a) =>
      expectSound(Spec.fromObject({ version: 1, routes: { a: { expression } } }), { a }),
    ),
    { numRuns: 1000 },
  )
})

test.each(['invoice.yaml', 'article.json', 'check-points.yaml'])(
  '%s with a slip in it gives a mapping, or faults with positions',
  (name) => {
    const text = readFileSync(new URL(`v1/${name}`, import.meta.url), 'utf8')
    const slip = soup(' ', '\n', '\t', ':', '-', '{', '}', '[', ']', ',', '*', '&', '!', '?', '"', '#', 'a', '0').map(
      (one) => one.slice(0, 2),
    )
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(6), slip, (at, cut, typed) => {
        const result = Spec.parse(text.slice(0, at) + typed + text.slice(at + cut), env)
        expectSound(result, order)
        expect((result.left ?? []).filter(({ position }) => !(position?.line >= 1 && position.column >= 1))).toEqual([])
      }),
      { numRuns: 100 },
    )
  },
)
