// A mapping this large is generated in several functions.
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as M from 'routelens/Mapping'
import { describe, expect, it } from 'vitest'
import { faults, right } from '../support/results.js'

const keyed = (count, prefix, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [prefix + i, make(i)]))

describe.each([
  [1, 400],
  [12, 30],
])('rows of %i objects of %i fields', (groups, size) => {
  const tree = (prefix, leaf, object = (fields) => fields) =>
    object(keyed(groups, 'g', (g) => object(keyed(size, prefix, (i) => leaf(`${g}/${i}`)))))
  const [Source, Target] = ['in', 'out'].map((prefix) => tree(prefix, () => t.string, t.type))
  const paths = Object.keys(Source.props).flatMap((g) => Array.from({ length: size }, (_, i) => [g, i]))
  let stack = ''
  const watched = C.map((text) => ((stack ||= new Error().stack), text))
  const steps = paths.map(([g, i]) => M.route(`${g}.in${i}`, C.trim, C.nonEmpty, watched, `${g}.out${i}`))
  const row = M.build(steps.reduce((draft, step) => step(draft), M.between(Source, Target)))
  const mapping = pipe(
    M.from(t.type({ rows: t.array(Source) })),
    M.route('rows', C.each(C.nested(row)), 'rows'),
    M.build,
  )
  const input = () => ({ rows: ['a', 'b'].map((name) => tree('in', (at) => ` ${name}${at} `)) })

  it('are mapped field for field, on the engine in use', ({ task }) => {
    expect(right(mapping.decode(input()))).toEqual({ rows: ['a', 'b'].map((name) => tree('out', (at) => name + at)) })
    expect(/engine[\\/]interpret/.test(stack)).toBe(task.file.projectName === 'interpreted')
  })

  it('give the errors of their first and last fields', () => {
    const [bad, g, i] = [input(), `g${groups - 1}`, size - 1]
    bad.rows[0][g][`in${i}`] = 7
    bad.rows[1][g][`in${i}`] = ' '
    Object.defineProperty(bad.rows[1].g0, 'in0', { get: () => JSON.parse('{') })
    expect(faults(mapping.decode(bad))).toEqual([
      `invalid_type rows.0.${g}.in${i} -> rows.0.${g}.out${i}`,
      'threw rows.1.g0.in0 -> rows.1.g0.out0',
      `invalid_value rows.1.${g}.in${i} -> rows.1.${g}.out${i}`,
    ])
  })
})
