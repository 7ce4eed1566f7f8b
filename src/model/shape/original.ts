// Whether a codec is as io-ts made it. That must be proved: io-ts-types' wrappers copy a codec's tag and prototype, and
// replace its `validate`. The proof is the source text of its functions, which a second copy of io-ts shares.
import * as t from 'io-ts'
import { memo, once } from '../memo.js'
import { ABSENT, leaf, literal, STRING, UNKNOWN, type Shape } from './shape.js'

/** The properties that io-ts's codecs have between them. */
export interface Inspected extends t.Mixed {
  readonly _tag?: string
  readonly props: Readonly<Record<string, t.Mixed>>
  readonly type: t.Mixed
  readonly types: ReadonlyArray<t.Mixed>
  readonly domain: t.Mixed
  readonly codomain: t.Mixed
  readonly keys: object
  readonly value: unknown
  readonly predicate: (value: unknown) => boolean
}

type Method = 'is' | 'validate'

/** A function's text without what differs between builds: comments, layout, module prefixes and a bundler's suffixes. */
const essenceOf = /* @__PURE__ */ memo((fn: object): string =>
  String(fn)
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, '')
    .replace(/\(0, |\b(exports|Either|import_Either)[\d_$]*\./g, '')
    .replace(/(?<=[a-z])[\d_$]+\b|[\s(){};'"]/gi, '')
    .replaceAll('void0', 'undefined'),
)

const isSameCode = (known: object, other: unknown): boolean =>
  typeof other === 'function' && (String(known) === String(other) || essenceOf(known) === essenceOf(other))

const primitives = /* @__PURE__ */ once(
  () =>
    [
      [t.string, STRING],
      [t.number, leaf('number')],
      [t.boolean, leaf('boolean')],
      [t.bigint, leaf('bigint')],
      [t.Int, leaf('int')],
      [t.null, literal(null)],
      [t.undefined, ABSENT],
      [t.never, literal()],
      [t.unknown, UNKNOWN],
      [t.UnknownArray, leaf('array')],
      [t.UnknownRecord, leaf('record')],
      [t.object, leaf('object')],
      [t.Function, leaf('function')],
    ] as ReadonlyArray<unknown> as ReadonlyArray<readonly [Inspected, Shape]>,
)

const sharesMethod = (known: Inspected, codec: Inspected, method: Method): boolean => {
  if (known[method] === codec[method]) return true
  if (known._tag !== codec._tag || !isSameCode(known[method], codec[method])) return false
  // `t.Int` has the code of every refinement, and is told by what it refines, and how.
  return (
    !known.predicate ||
    (isSameCode(known.predicate, codec.predicate) &&
      sharesMethod(known.type as Inspected, codec.type as Inspected, method))
  )
}

/** A wrapper's copy of a codec has a `decode` of its own; io-ts binds it. */
const isUncopied = (codec: Inspected): boolean => codec.decode.name.startsWith('bound')

/** The primitive whose values a codec has, and whether it also decodes as that does. */
export const primitiveOf = (codec: Inspected): { readonly shape: Shape; readonly isOriginal: boolean } | undefined => {
  const [known, shape] = primitives().find(([one]) => sharesMethod(one, codec, 'is')) ?? []
  if (!known || !shape) return undefined
  const isOriginal = known.validate === codec.validate || (sharesMethod(known, codec, 'validate') && isUncopied(codec))
  return { shape, isOriginal }
}

/** One codec from each combinator. */
const references = /* @__PURE__ */ once(() => {
  const tagged = (tag: number): t.Mixed => t.type({ tag: t.literal(tag) })
  return [
    t.literal(0),
    t.keyof({}),
    t.type({}),
    t.partial({}),
    t.strict({}),
    t.array(t.null),
    t.readonlyArray(t.null),
    t.tuple([t.null]),
    t.record(t.string, t.null),
    t.record(t.literal(''), t.null),
    t.union([t.null, t.string]),
    t.union([tagged(0), tagged(1)]),
    t.intersection([t.null, t.null]),
    t.refinement(t.null, () => true),
    t.recursion('', () => t.null),
  ] as ReadonlyArray<t.Mixed> as ReadonlyArray<Inspected>
})

/** Whether a method is the one that the combinator in a codec's tag gives. */
export const hasOriginal = (codec: Inspected, method: Method): boolean => {
  if (method === 'validate' && !isUncopied(codec)) return false
  if (codec._tag === 'ReadonlyType' || (codec._tag === 'ExactType' && method === 'is')) {
    return codec[method] === codec.type[method]
  }
  return references().some((known) => known._tag === codec._tag && isSameCode(known[method], codec[method]))
}
