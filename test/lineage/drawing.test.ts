import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as L from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import * as Registry from 'routelens/Registry'
import { expect, it } from 'vitest'

const renaming = (from, to, ...steps) =>
  pipe(M.from(t.type({ [from]: t.string })), M.route([from], [to]), ...steps, M.build)
const underGroup = (key) => pipe(M.from(t.type({ [key]: t.string })), M.group(key, M.route([key], [key])), M.build)

const pieces = [
  '|',
  '\\',
  '`',
  '"',
  '<b>',
  '\n',
  '\r',
  '\u2028',
  '**',
  '_',
  '#',
  ';',
  '&',
  '%%',
  '$$',
  ']',
  '(',
  'direction TB',
  'a',
  ' ',
]
const hostileKey = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 }).map((parts) => parts.join(''))

it('a table marks what is opaque, ignored or conditional', () => {
  const mapping = pipe(
    M.between(t.type({ a: t.string }), t.partial({ x: t.number, y: t.string, z: t.string })),
    M.compute(() => 1, 'x'),
    M.when(() => true, M.route('a', 'y')),
    M.ignore('z'),
    M.after(E.right),
    M.build,
  )
  expect(
    L.toTable(mapping)
      .split('\n')
      .slice(2)
      .map((line) => line.split(/ {2,}/)),
  ).toEqual([
    ['(whole)', 'compute (opaque)', 'x', 'explicit'],
    ['a', 'y', 'when (opaque)', 'explicit'],
    ['', '(ignored)', 'z', 'explicit'],
    ['(whole)', 'right (after hook, opaque)', '(whole)', 'explicit'],
  ])
})

it("a registry's table has the routes of all its mappings", () => {
  expect(L.toTable(Registry.of(renaming('a', 'b'), renaming('c_d', 'e')), { format: 'markdown' }).split('\n')).toEqual([
    '| Mapping | Source | Check points | Target | Condition | Origin   |',
    '| ------- | ------ | ------------ | ------ | --------- | -------- |',
    '| 0       | a      |              | b      |           | explicit |',
    '| 1       | `c_d`  |              | e      |           | explicit |',
  ])
})

it('no key adds a line or a cell to a table, or leaves its code span', () => {
  fc.assert(
    fc.property(hostileKey, (key) => {
      expect(L.toTable(underGroup(key)).split(/[\n\r\u2028]/)).toHaveLength(3)
      const [, , row, ...more] = L.toTable(underGroup(key), { format: 'markdown' }).split(/[\n\r\u2028]/)
      const cells = row.split(/(?<!\\)\|/).slice(1, -1)
      expect([cells.length, more, row.includes('\\\\|')]).toEqual([5, [], false])
      for (const cell of cells.map((one) => one.trim())) {
        const [fence = ''] = /^`+/.exec(cell) ?? []
        if (fence)
          expect([cell.endsWith(fence), cell.slice(fence.length, -fence.length).includes(fence)]).toEqual([true, false])
        else expect(cell).toMatch(/^[a-z ,()]*$/i)
      }
    }),
  )
})

it('a diagram holds a key only as a label that spells it, with no syntax in it', () => {
  fc.assert(
    fc.property(hostileKey, (key) => {
      const diagram = L.toMermaid(underGroup(key))
      const labels = diagram.match(/"[^"]*"/g)
      expect(diagram.replace(/"[^"]*"/g, '')).toBe(L.toMermaid(underGroup('a')).replace(/"[^"]*"/g, ''))
      for (const label of labels)
        expect(label.slice(1, -1).replace(/#\d+;/g, '0')).not.toMatch(
          /[|\\`<>\n\r\u2028*#;&%$]|\]\(|direction |\b_|_\b/,
        )
      const shown = labels[0].slice(1, -1).replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))
      expect(shown.startsWith('["') ? JSON.parse(shown)[0] : shown).toBe(key)
    }),
  )
})

it('the diagram in the manual is the one that toMermaid draws', () => {
  const Label = t.type({ name: t.string, color: t.string })
  const toTag = pipe(M.from(Label), M.route('name', C.lower, 'text'), M.build)
  const toIssue = pipe(
    M.from(
      t.type({
        title: t.string,
        created_at: t.string,
        user: t.type({ login: t.string, email: t.string }),
        labels: t.array(Label),
      }),
    ),
    M.route('title', C.trim, 'title'),
    M.route('created_at', C.isoDate, 'openedAt'),
    M.route('user.login', 'author'),
    M.group('staff', M.route('user.email', 'contact')),
    M.route('labels', C.each(C.nested(toTag)), 'tags'),
    M.constant('github', 'provider'),
    M.build,
  )
  expect(readFileSync(new URL('../../docs/lineage.md', import.meta.url), 'utf8')).toContain(
    '```mermaid\n' + L.toMermaid(toIssue) + '\n```',
  )
})
