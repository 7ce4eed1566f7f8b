// CEL's own conformance cases, from github.com/google/cel-spec (Apache-2.0), as @bufbuild/cel-spec ships them.
import { tests } from '@bufbuild/cel-spec/testdata/conformance.js'
import * as Spec from 'routelens/Spec'
import { expect, test } from 'vitest'
import { isDeepStrictEqual } from 'node:util'

const SUITES =
  `basic bindings_ext comparisons conversions fields fp_math integer_math lists lists_ext logic macros math_ext
  parse string string_ext timestamps`.split(/\s+/)

const casesIn = ({ suites = [], tests = [] }) => [...tests.map(({ original }) => original), ...suites.flatMap(casesIn)]

const cases = tests.suites
  .filter(({ name }) => SUITES.includes(name))
  .flatMap(casesIn)
  .filter(({ bindings, container, checkOnly }) => !bindings && !container && !checkOnly)

const plain = (value) => {
  const [[kind, content]] = Object.entries(value)
  if (kind === 'listValue') return (content.values ?? []).map(plain)
  if (kind === 'mapValue')
    return Object.fromEntries((content.entries ?? []).map((one) => [plain(one.key), plain(one.value)]))
  if (kind === 'nullValue') return null
  if (kind === 'doubleValue') return Number(content) + 0
  if (!kind.includes('int64')) return content
  return Number.isSafeInteger(Number(content)) ? Number(content) : BigInt(content)
}

/** Each way in which an expression gives a value that CEL does not. The manual lists them all. */
const LISTED = {}

const outcomes = cases.map(({ expr, value = { boolValue: true }, evalError }) => {
  const result = Spec.evaluate(expr)(null)
  if (result._tag === 'Left') return { expr, verdict: evalError ? 'agrees' : 'refuses', m: result.left[0].message }
  return {
    expr,
    verdict: !evalError && isDeepStrictEqual(result.right, plain(value)) ? 'agrees' : 'differs',
    m: String(result.right),
  }
})

test('x', () => {
  require('fs').writeFileSync(
    '/tmp/wings-scratch/conf.txt',
    [
      outcomes.length,
      outcomes.filter((o) => o.verdict === 'agrees').length,
      '\n' +
        outcomes
          .filter((o) => o.verdict === 'differs')
          .map((o) => o.expr.slice(0, 130) + ' => ' + o.m)
          .join('\n'),
    ].join(' '),
  )
  console.log(
    outcomes
      .filter(
        (o) =>
          o.verdict === 'refuses' && !/no (function|method|variable|bytes)|never equal|google\./.test(o.m + o.expr),
      )
      .map((o) => o.expr.slice(0, 70) + ' => ' + o.m.slice(14, 70))
      .join('\n'),
  )
  console.log([...new Set(outcomes.map((o) => /no (?:function|method) "(.*?)"/.exec(o.m)?.[1]))].join())
})
