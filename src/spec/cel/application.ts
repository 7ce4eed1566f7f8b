// An operator or a built-in function on some terms.
import type { ASTNode } from '@marcbachmann/cel-js'
import { leaf, list, union, UNKNOWN, type Shape } from '../../model/shape/shape.js'
import { SHORT_TEXT, spendOnText } from '../budget.js'
import { kindsOf, mayBe, showKinds, type Kind } from '../kinds.js'
import type { Code } from './generate.js'
import type { Overload } from './overload.js'
import { itemShapeOf, listTrailOf, wrongKind, type Known, type Report, type Term } from './terms.js'
import { kindOfValue, made, Stop, type Frame } from './values.js'

type Wanted = Kind | 'any' | undefined

const shapeOfKind = (kind: Kind | 'any'): Shape => {
  if (kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'array') return leaf(kind)
  return kind === 'Date' ? leaf('date') : UNKNOWN
}

const resultOf = (overloads: ReadonlyArray<Overload>, [first]: ReadonlyArray<Term>): Known =>
  first && overloads.every(({ picksItems }) => picksItems)
    ? { shape: list(itemShapeOf(first.shape)), itemsFrom: listTrailOf(first) }
    : { shape: union([...new Set(overloads.map(({ gives }) => gives))].map(shapeOfKind)) }

const isOfKind = (value: unknown, wanted: Wanted): boolean => wanted === 'any' || wanted === kindOfValue(value)

const mayTake = ({ takes }: Overload, terms: ReadonlyArray<Term>): boolean =>
  takes.length === terms.length &&
  terms.every(({ shape }, at) => takes[at] === 'any' || mayBe(kindsOf(shape), takes[at] as Kind))

/** Blames the first argument that no overload takes after those before it. */
const refuse = (
  frame: Frame,
  overloads: ReadonlyArray<Overload>,
  terms: ReadonlyArray<Term>,
  values: ReadonlyArray<unknown>,
): never => {
  let left = overloads
  for (const [at, term] of terms.entries()) {
    const fitting = left.filter(({ takes }) => isOfKind(values[at], takes[at]))
    if (fitting.length === 0)
      wrongKind(frame, term, [...new Set(left.map(({ takes }) => takes[at]))].join(' | '), values[at])
    left = fitting
  }
  throw new Error('an overload was overlooked')
}

/** Source that tests for the usual values of a kind, which cost no steps to pass. */
const isUsual = (out: Code, value: string, wanted: Wanted): string => {
  const isShortText = `typeof ${value}==="string"&&${value}.length<=${SHORT_TEXT}`
  if (wanted === 'string') return isShortText
  if (wanted === 'any') return `(typeof ${value}!=="string"||${value}.length<=${SHORT_TEXT})`
  if (wanted === 'number' || wanted === 'boolean') return `typeof ${value}==="${wanted}"`
  return wanted === 'array' ? `Array.isArray(${value})` : `${out.use(kindOfValue)}(${value})==="${wanted}"`
}

/** Source for an overload on usual values, which is followed by what to do with others. */
const writeCase = (out: Code, { takes, gives, run, inline }: Overload, values: ReadonlyArray<string>): string => {
  const tests = values.map((value, at) => isUsual(out, value, takes[at]))
  const call = `${out.use(run)}([${values.join()}],f)`
  const result = gives === 'array' ? `${out.use(made)}(f,${call})` : call
  return `${tests.join('&&')}?(${inline ? inline(values, result, (constant) => out.use(constant)) : result}):`
}

/** Overloads that can never apply are dropped now. */
export const application = (
  node: ASTNode,
  name: string,
  offered: ReadonlyArray<Overload>,
  terms: ReadonlyArray<Term>,
  report: Report,
): Term => {
  const possible = offered.filter((overload) => mayTake(overload, terms))
  if (possible.length === 0) {
    const given = terms.map(({ shape }) => showKinds(kindsOf(shape))).join(', ')
    const taken = offered.map(({ takes }) => `(${takes.join(', ')})`).join(', ')
    return report(node, `${name} cannot take (${given}); it takes ${taken}`)
  }
  let overloads: ReadonlyArray<Overload>
  try {
    const literals = terms.map((term) => term.literal)
    overloads = possible.map((overload) => ({ ...overload, run: overload.prepare?.(literals) ?? overload.run }))
  } catch (cause) {
    if (cause instanceof Stop) return report(node, cause.problem.message)
    throw cause
  }

  const apply = (frame: Frame, values: ReadonlyArray<unknown>): unknown => {
    const overload =
      overloads.find(({ takes }) => takes.every((kind, at) => isOfKind(values[at], kind))) ??
      refuse(frame, overloads, terms, values)
    for (const value of values) if (typeof value === 'string') spendOnText(frame, value.length)
    // The values are of the kinds that the overload takes.
    const result = overload.run(values as never, frame)
    return overload.gives === 'array' ? made(frame, result) : result
  }
  return {
    node,
    ...resultOf(overloads, terms),
    run: (frame) =>
      apply(
        frame,
        terms.map((term) => term.run(frame)),
      ),
    write: (out) => {
      const values = terms.map((term) => out.part(term))
      const cases = overloads.map((overload) => writeCase(out, overload, values))
      return out.local(`${cases.join('')}${out.use(apply)}(f,[${values.join()}])`)
    },
  }
}
