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

/** The cases that give a value where CEL gives another or an error, under the line of the manual that says so. */
const LISTED = {
  'whole numbers compare exactly': /^dyn\(922337203685477580[78](\.0)?\) [<>]/,
  'one kind of number':
    /^(double\('-0\.0'\)|47\.5 % 5\.5|-\(\d+u\)|0u - 1u|-\(-922\d+\)|math\.\w+\(dyn\(1\)\)|\{3\.3:.*)$/,
  'a missing part is absent': /(\[1, 2, 3\]\[3\]|\{0:1,2:2,5:3\}\[1\]|\}\[3\.1\])/,
  'bool ignores letter case': /^bool\('(TrUe|FaLsE)'\)$/,
  'trim takes a byte-order mark': /ufeff'\.trim\(\)/,
  'a timestamp has milliseconds': /^string\(timestamp|duration\('-?1ns'\)$/,
}

const verdicts = cases.map(({ expr, value = { boolValue: true }, evalError }) => {
  const result = Spec.evaluate(expr)(null)
  if (result._tag === 'Left') return { expr, verdict: evalError ? 'agrees' : 'refuses' }
  return { expr, verdict: !evalError && isDeepStrictEqual(result.right, plain(value)) ? 'agrees' : 'differs' }
})
const casesThat = (wanted) => verdicts.filter(({ verdict }) => verdict === wanted).map(({ expr }) => expr)

test('an expression gives what CEL does, or is refused, but where the manual lists a difference', () => {
  const differing = casesThat('differs')
  expect(differing.filter((expr) => !Object.values(LISTED).some((pattern) => pattern.test(expr)))).toEqual([])
  expect(Object.keys(LISTED).filter((name) => !differing.some((expr) => LISTED[name].test(expr)))).toEqual([])
  expect(casesThat('agrees').length).toBeGreaterThanOrEqual(1052)
})
