// Tests of a value's kind, as bit masks: they let the interpreter pass most values by without calling their nodes.
import { isArray } from '../../model/access.js'
import { LEAF_TESTS, type Leaf, type Simple } from '../../model/shape/shape.js'
import { SAME, type Node, type Test } from '../program.js'
import { FAIL } from '../run.js'

// The common tests are bits, so that one inlined function answers them all without a call. The numbers stand in it
// as they are: V8 would load a named constant from the module's scope at each use.
export const bitOf = (value: unknown): number => {
  if (typeof value === 'string') return 1
  if (typeof value === 'number') return 2
  if (typeof value === 'object') return value === null ? 4 : isArray(value) ? 8 : 16
  return typeof value === 'boolean' ? 32 : value === undefined ? 64 : 128
}

const ANY = 255
const SAMPLES: Partial<Record<Leaf['type'], ReadonlyArray<unknown>>> = {
  string: [''],
  number: [0],
  boolean: [true],
  array: [[]],
  record: [{}],
  object: [[], {}],
  unknown: ['', 0, null, [], {}, true, undefined, 0n],
}

/** Comparing values of unknown kinds is a call in V8; comparing two symbols is not. */
export const fails = (value: unknown): boolean => typeof value === 'symbol' && value === FAIL

const simplesIn = (tests: ReadonlyArray<Test>): ReadonlyArray<Simple> =>
  tests.filter((test) => typeof test !== 'function')

/** The kinds of value that certainly pass one of some tests. */
export const maskOf = (when: ReadonlyArray<Test>): number =>
  simplesIn(when)
    .flatMap((shape) =>
      shape.kind === 'leaf' ? (SAMPLES[shape.type] ?? []) : shape.values.filter((value) => value == null),
    )
    .reduce<number>((mask, value) => mask | bitOf(value), 0)

/** The part of a test that its mask does not answer. */
export const restOf = (when: ReadonlyArray<Test>): ((value: unknown) => boolean) | undefined => {
  const shapes = simplesIn(when)
  const values = new Set(
    shapes
      .flatMap((shape) => (shape.kind === 'literal' ? shape.values : []))
      .filter((value) => value != null && !Number.isNaN(value)),
  )
  const tests = shapes.flatMap((shape) =>
    shape.kind === 'leaf' && !SAMPLES[shape.type] ? [LEAF_TESTS[shape.type]] : [],
  )
  tests.push(...when.filter((test) => typeof test === 'function'))
  if (values.size > 0) tests.push((value) => values.has(value))
  return tests.length > 1 ? (value) => tests.some((test) => test(value)) : tests[0]
}

/** The kinds of value that a node gives back unchanged. */
export const passedBy = (node: Node): number => {
  if (node.kind !== 'branch') return node === SAME ? ANY : 0
  const mask = maskOf(node.when)
  return (mask & passedBy(node.yes)) | (restOf(node.when) ? 0 : ~mask & passedBy(node.no))
}
