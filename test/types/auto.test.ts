// The compiler and the run time, held to one table of what `M.auto` matches.
import { join } from 'node:path'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { table, type Case } from './auto-table.js'
import { errorsIn, serviceOf } from './compiler.js'

const imports = `import { pipe } from 'fp-ts/lib/function.js'; import * as t from 'io-ts'
import * as K from 'routelens/Codec'; import * as M from 'routelens/Mapping'`
const recursive = `
interface Snake { first_name: string; next_one: Snake | null }
interface Camel { firstName: string; nextOne: Camel | null }
const Snake: t.Type<Snake> = t.recursion('Snake', () => t.type({ first_name: t.string, next_one: K.nullable(Snake) }))
const Camel: t.Type<Camel> = t.recursion('Camel', () => t.type({ firstName: t.string, nextOne: K.nullable(Camel) }))
`
const textOf = ({ source, target, steps = '', using = '' }: Case): string =>
  `pipe(M.between(${source}, ${target}), ${steps} M.auto({ using: [${using}] }), M.build)`

const path = join(import.meta.dirname, 'cases/table.ts')
const preamble = imports + recursive
const found = errorsIn(serviceOf(new Map([[path, preamble + table.map(textOf).join('\n')]])), path)
const firstLine = preamble.split('\n').length - 1

const named = (text: string): ReadonlyArray<string> =>
  [...new Set([...text.matchAll(/no route to ([\w.*]+)/g)].map(([, field = '']) => field))].sort()

describe.each(table.map((one, index) => ({ ...one, line: firstLine + index })))('$name', (one) => {
  it('for the compiler', () => {
    const errors = found.filter(({ line }) => line === one.line)
    expect(errors).toHaveLength(Math.min(one.missing.length, 1))
    expect(named(errors[0]?.message ?? '')).toEqual(one.missing)
  })

  it('at run time', () => {
    const body = `${ts.transpile(recursive, { target: ts.ScriptTarget.ES2022 })}; return ${textOf(one)}`
    const result = M.verify(new Function('pipe', 't', 'K', 'M', body)(pipe, t, K, M))
    const faults = result._tag === 'Left' ? result.left : []
    expect(faults.map(({ target = [] }) => target.join('.')).sort()).toEqual(one.missing)
  })
})
