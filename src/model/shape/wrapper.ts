// Shapes that stand around one other: an Option, a default, a list that is not empty.
import type * as t from 'io-ts'
import { memo } from '../memo.js'
import {
  contains,
  literal,
  membersOf,
  outline,
  solid,
  struct,
  union,
  type Custom,
  type Inner,
  type Shape,
} from './shape.js'

/** The key under which an fp-ts `Some` holds its value. */
export const SOME_KEY = 'value'

const tagField = (tag: string): { key: string; shape: Shape; optional: false } => ({
  key: '_tag',
  shape: literal(tag),
  optional: false,
})

/** The decoded values of an fp-ts `Option`. */
export const optionOf: (value: Shape) => Shape = /* @__PURE__ */ memo((value: Shape) =>
  union([struct([tagField('None')]), struct([tagField('Some'), { key: SOME_KEY, shape: value, optional: false }])]),
)

/** The shape of the value in a `Some`, if all the values of a shape are Options. */
export const someOf = (shape: Shape): Shape | undefined => {
  const values: Array<Shape> = []
  for (const member of membersOf(outline(shape)).map(outline)) {
    const [tag, value, ...others] = member.kind === 'struct' ? member.fields : []
    const [name, ...rivals] = tag?.key === '_tag' && tag.shape.kind === 'literal' ? tag.shape.values : []
    const isSome = name === 'Some' && value?.key === SOME_KEY
    if (others.length > 0 || rivals.length > 0 || !(isSome || (name === 'None' && !value))) return undefined
    if (value) values.push(value.shape)
  }
  return values.length > 0 ? union(values) : undefined
}

/** The shape of a codec that answers for some wire values itself, and hands all others to `inner.shape`. */
export const around = (codec: t.Mixed, inner: Inner): Custom => ({
  kind: 'custom',
  codec,
  inner,
  like: inner.key === undefined ? inner.shape : optionOf(inner.shape),
})

const hasElements = (list: unknown): boolean => (list as ReadonlyArray<unknown>).length > 0

export const nonEmpty = (list: Shape): Shape => ({
  kind: 'refined',
  base: list,
  name: 'non-empty array',
  test: hasElements,
  nonEmpty: true,
})

/** Whether a path in a decoded value may differ from its path on the wire. */
export const movesPaths: (shape: Shape) => boolean = /* @__PURE__ */ memo((shape: Shape) =>
  contains(shape, (part) => part.kind === 'custom' && part.inner?.key !== undefined),
)

/** Whether a decoded value of a shape is an Option whose content stands alone on the wire. */
export const isBareOption = (shape: Shape): boolean =>
  membersOf(shape).some((member) => {
    const found = solid(member)
    if (found.kind === 'refined') return isBareOption(found.base)
    return (
      found.kind === 'custom' &&
      found.inner !== undefined &&
      (found.inner.key !== undefined || isBareOption(found.inner.shape))
    )
  })
