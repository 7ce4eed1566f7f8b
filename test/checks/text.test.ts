import * as C from 'routelens/CheckPoint'
import { describe, expect, it } from 'vitest'
import { gives, messageOf, refuses, run } from './support.js'

describe('text', () => {
  it.each([
    ['trim', ' \ta b\n', 'a b'],
    ['upper', 'straße i', 'STRASSE I'],
    ['lower', 'ÄI', 'äi'],
    ['capitalize', 'élan McCoy', 'Élan McCoy'],
    ['capitalize', '𐐨a', '𐐀a'],
    ['capitalize', '', ''],
    ['titleCase', "jean-luc DON'T 'quote' 2nd e\u0301te", "Jean-Luc Don't 'Quote' 2nd E\u0301te"],
    ['escapeHtml', `<a b="c">&amp;'`, '&lt;a b=&quot;c&quot;&gt;&amp;amp;&#39;'],
  ])('%s changes %j', (name, text, result) => {
    expect(gives(text, C[name])).toBe(result)
    expect(messageOf(1, C[name])).toBe('expected string, received number')
  })

  it('loses nothing of a text with many changes', () => {
    expect(gives('a<'.repeat(5000), C.escapeHtml)).toBe('a&lt;'.repeat(5000))
  })
})

describe('validators', () => {
  it.each([
    ['nonEmpty', C.nonEmpty, [' ', [0], new Set([0]), new Map([[0, 0]])], ['', [], new Set(), new Map()]],
    ['minLength', C.minLength(2), ['ab', '😀😀', [1, 2]], ['a', '😀', [1]]],
    ['maxLength', C.maxLength(2), ['ab', '😀😀', []], ['abc', '😀😀a', [1, 2, 3]]],
    ['min', C.min(1), [1, 1n, Infinity], [0.99, 0n, NaN]],
    ['max', C.max(2n ** 53n), [2n ** 53n, -1], [2n ** 53n + 1n, NaN]],
    ['min of a Date', C.min(new Date(5)), [new Date(5)], [new Date(4)]],
    ['matches', C.matches(/^a/g), ['ab', 'ab', 'ab'], ['ba']],
    [
      'email',
      C.email,
      ['a.b+c@mail.example.org', "o'x@xn--bcher-kva.example"],
      ['a@b', 'a..b@c.de', '@c.de', 'a b@c.de', 'a@-c.de', 'a@c.de\n'],
    ],
    [
      'url',
      C.url,
      ['https://example.org', 'HTTP://[::1]:80/a?b#c', 'https://bücher.example/ä'],
      [
        'example.org',
        'javascript:alert(1)',
        'https:example.org',
        'https:///a',
        ' https://a.example',
        'https://a.example/b c',
        'https://a.example:x',
      ],
    ],
    ['uuid', C.uuid, ['0192F0C1-7a3b-7c4d-8e5f-0123456789ab'], ['0192f0c17a3b7c4d8e5f0123456789ab', '']],
    ['oneOf', C.oneOf(['a', 1, null]), ['a', 1, null], ['b', 2]],
  ])('%s gives good values back and refuses the others', (_, checkPoint, good, bad) => {
    for (const value of good) expect(gives(value, checkPoint)).toBe(value)
    for (const value of bad) expect(refuses(value, checkPoint)).toBe('invalid_value')
    expect(refuses({ length: 2 }, checkPoint)).toBe('invalid_type')
    expect(refuses(undefined, checkPoint)).toBe('missing')
  })

  it('say what they want', () => {
    expect([
      messageOf('', C.minLength(1)),
      messageOf([1, 2, 3], C.maxLength(2)),
      messageOf(0, C.min(1)),
      messageOf('x', C.matches(/\d/)),
      messageOf('x', C.matches(/\d/, 'needs a digit')),
      messageOf('x', C.oneOf(['a', 'b'])),
    ]).toEqual([
      'must have at least 1 character',
      'must have at most 2 items',
      'must be at least 1',
      'must match /\\d/',
      'needs a digit',
      'expected "a" | "b", received another string',
    ])
  })

  it("leave the user's pattern alone", () => {
    const pattern = Object.freeze(/a/g)
    expect(gives('a', C.matches(pattern))).toBe('a')
  })
})

// Time that grew faster than the text would run into the suite's time limit at this size.
it.each(['1', '1.000', 'a.', ' ', '&a', 'https://a'])('every check point gets through a megabyte of %j', (unit) => {
  const text = unit.repeat(1e6 / unit.length)
  const bare =
    'blankToAbsent json toNumber toInt toBigInt toBoolean toText isoDate trim upper lower capitalize titleCase escapeHtml nonEmpty email url uuid'
  const made = [
    C.toNumber({ decimal: ',', grouping: '.' }),
    C.fromEpoch('seconds'),
    C.split('.'),
    C.maxLength(9e5),
    C.lookup({}),
    C.oneOf(['a']),
  ]
  for (const checkPoint of [...bare.split(' ').map((name) => C[name]), ...made]) {
    expect(['Right', 'invalid_value', 'too_large']).toContain(run(text, checkPoint).left?.[0].code ?? 'Right')
  }
})
