// Whether a fragment can read its part of a source, and what it then fills.
import type { Overlaid } from './coverage.js'
import type { Growing, Routed, Sometimes, Untold } from './draft.js'
import type { Child, IsOpen, IsStruct, Names } from './fields.js'
import type { At, Join, Parse, Read, Segments, Under } from './path.js'
import type { Lacks, Lax } from './tools.js'

type Prefixed<Outer, Prefix extends string, K extends string> =
  `${Prefix}${K}` extends Names<Outer>
    ? `${Prefix}${K}`
    : `${Prefix}${Capitalize<K>}` extends Names<Outer>
      ? Prefix extends ''
        ? K
        : `${Prefix}${Capitalize<K>}`
      : `${Prefix}${K}`

/** The keys that the fragment reads and the outer object lacks, or has with another type, each with the type needed. */
type Unmet<Outer, Own, Prefix extends string> = {
  [
    K in Names<Own> as [Child<Outer, Prefixed<Outer, Prefix, K>>] extends [Lax<Child<Own, K>>]
      ? never
      : `the fragment reads ${Prefixed<Outer, Prefix, K>}`
  ]: {
    'the source gives': Child<Outer, Prefixed<Outer, Prefix, K>>
    'the fragment needs': Child<Own, K>
  }
}

/** `unknown` if a fragment with the source `Own` can read `Outer`; else what is wrong. */
export type Readable<Outer, Own, Prefix extends string = ''> =
  true extends IsOpen<Outer>
    ? unknown
    : [NonNullable<Outer>, Prefix] extends [Own, '']
      ? unknown
      : IsStruct<Own> extends true
        ? Unmet<NonNullable<Outer>, Own, Prefix> extends infer Faults
          ? { [K in keyof Faults]: Faults[K] }
          : never
        : Prefix extends ''
          ? { 'the source gives': Outer; 'the fragment needs': Own }
          : unknown

type Spread<A, To extends Segments, K = Names<A>> = [K] extends [never]
  ? Routed<To, unknown extends A ? Record<string, unknown> : A, 'included'>
  : K extends string
    ? Routed<[...To, K], Child<A, K>, 'included'>
    : never

type Placed<To, Paths> = Paths extends Untold ? Paths : To extends [] ? Paths : Under<Join<To>, Paths>

/** What a mapping with the target `A` fills when it lands at `To`. */
export type Landed<T, A, To = []> = [T] extends [Growing]
  ? Spread<A, Extract<To, Segments>>
  : Placed<To, Overlaid<A, At<T, To>>>

/** The same, but conditional if the object that the fragment reads may be missing. */
export type Included<S, T, Own, A, From, To> =
  unknown extends Read<S, Parse<From>>
    ? Landed<T, A, Parse<To>>
    : [Lacks<Read<S, Parse<From>>>] extends [Lacks<Own>]
      ? Landed<T, A, Parse<To>>
      : Sometimes<Landed<T, A, Parse<To>>>
