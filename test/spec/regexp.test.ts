import fc from 'fast-check'
import * as Spec from 'routelens/Spec'
import { describe, expect, test } from 'vitest'
import { faults, left, right } from '../support/results.js'

const mappingOf = (via) => right(Spec.fromObject({ version: 1, routes: { a: { from: 'a', via } } }))
const check = (pattern, text, flags = '') => mappingOf({ matches: { pattern, flags } }).decode({ a: text })

describe('a pattern that JavaScript would take for ever over', () => {
  test.each([
    ['^(a+)+$', '', 'a'.repeat(5000)],
    ['^(\\p{L}+\\s?)*$', '', 'é𝒜'.repeat(500)],
    ['^(a|A)*$', 'i', 'a'.repeat(100)],
    ['\\s*\\s*\\s*x$', '', ' '.repeat(20_000) + 'x'],
  ])('%s gives its true answer', (pattern, flags, text) => {
    expect(faults(check(pattern, `${text}!`, flags))).toEqual(['invalid_value a -> a'])
    expect(right(check(pattern, text, flags))).toEqual({ a: text })
  })

  test('does so in an expression too', () => {
    expect(right(Spec.evaluate('value.matches("^(a+)+$")')(`${'a'.repeat(200)}!`))).toBe(false)
  })

  test('with a lookahead, it ends the run at the limit on steps, however many values there are', () => {
    const texts = Array(50).fill(`${'a'.repeat(60)}!`)
    const errors = left(mappingOf({ each: { matches: '^(?=a)(a+)+$' } }).decode({ a: texts }))
    expect(errors.map(({ code }) => code)).toEqual(['too_large'])
  })
})

test('a lookahead that goes through a long text once is within the limit', () => {
  const text = `${'x'.repeat(200_000)}1`
  expect(right(check('^(?=.*\\d)(?!.*\\s).{8,}$', text)).a).toBe(text)
})

test("an expression also takes RE2's syntax, as CEL does", () => {
  const patterns = ['^\\d\\-\\pL$', '(?i)^1-A$', '^[[:digit:]]-(?P<x>a)\\z']
  expect(patterns.map((pattern) => right(Spec.evaluate(`value.matches(r'${pattern}')`)('1-a')))).toEqual([
    true,
    true,
    true,
  ])
})

describe('a pattern means what it does in JavaScript', () => {
  const pick = (...options) => fc.constantFrom(...options)
  const form = (write, ...parts) => fc.tuple(...parts).map((texts) => write(...texts))
  const atom = pick(...String.raw`a b k é 😀 . \s \S \w \W \d [^a] [a-k😀] [] [^] \p{Lu} \P{Ll} \n \ud83d`.split(' '))
  const place = pick('^', '$', '\\b', '\\B')
  const quantifier = pick('*', '+', '?', '*?', '{2}', '{0,2}', '{1,}?')
  const patternsWith = (openers, extras) =>
    fc.letrec((tie) => ({
      part: fc.oneof(
        { maxDepth: 3 },
        atom,
        fc.oneof(place, ...extras),
        form((a, b) => a + b, atom, quantifier),
        form((a, b) => a + b, tie('part'), tie('part')),
        form((a, b, c) => `(${a}|${b})${c}`, tie('part'), tie('part'), quantifier),
        form((a, b) => `${a}${b})`, pick(...openers), tie('part')),
      ),
    })).part
  const character = pick(...'aabAkKé😀1 \n\r\u00a0\u2028\u212a\u017f')
  const texts = fc.array(
    fc.string({ unit: fc.oneof({ arbitrary: character, weight: 40 }, pick('\ud83d')), maxLength: 6 }),
    { minLength: 12 },
  )

  // What is appended matches nothing more, but could backtrack far: so JavaScript's own engine is not used.
  const RISKY = '(?:(?:#+)+#){0,9}'

  test.each([
    ['by RE2', patternsWith(['(', '(?:'], [])],
    [
      'by counted steps',
      patternsWith(['(', '(?=', '(?!', '(?<=', '(?<!'], [pick('\\1')]).map((part) => `(a|k?)${part}(?!#)`),
    ],
  ])('%s', (_, patterns) => {
    const answers = { true: 0, false: 0 }
    fc.assert(
      fc.property(patterns, pick('', 'i', 's', 'm'), pick('', '^'), texts, (part, flags, start, all) => {
        const pattern = start + part + RISKY
        const mapping = mappingOf({ matches: { pattern, flags } })
        // Each start is tried in turn, as V8 also tries the middle of a surrogate pair, which the standard does not.
        const reference = new RegExp(`^[^]*?(?:${pattern})`, `${flags}u`)
        for (const text of all) {
          answers[reference.test(text)]++
          expect(mapping.decode({ a: text })._tag === 'Right').toBe(reference.test(text))
        }
      }),
      { numRuns: 40 },
    )
    expect(Math.min(answers.true, answers.false)).toBeGreaterThan(50)
  })
})
