// What the built-in finders match: the type-level twin of plan/finders.ts and plan/discover.ts.
import type { None, Option, Some } from '#fp-ts/Option'
import type { Missing, Segment } from './coverage.js'
import type { Growing, Routed, Untold } from './draft.js'
import type { Child, Fields, IsOpen, IsStruct, Names } from './fields.js'
import type { Blueprint } from './mapping.js'
import type { Spelling, Fold, Spell } from './names.js'
import type { Under } from './path.js'
import type { IsUnion, Lacks, List, Opaque } from './tools.js'

/** From each folded name to the keys that have it. */
type Index<S> = { [K in Names<S> as Fold<K>]: K }

/** The same, for just the keys that have fields of their own. */
type Parents<S> = { [K in Names<S> as [Names<Child<S, K>>] extends [never] ? never : Fold<K>]: K }

// The compiler works the keys of a renaming mapped type out anew for each `keyof`, but remembers a conditional type.
type KeysOf<Table> = Table extends unknown ? keyof Table : never

type Lookup<Table, K> = Table extends Record<K & string, infer Value> ? Value : never

/** A source field that has the right name. `Path` keeps two of one type apart, so that a tie shows as a union. */
interface Hit<Path, A> {
  readonly path: Path
  readonly type: A
}

type Hits<S, K, Path extends string> = K extends string ? Hit<`${Path}.${K}`, Child<S, K>> : never

type Flattened<S, Name, Path extends string, Start = KeysOf<Parents<S>>> = Start extends ''
  ? never
  : Name extends `${Start & string}${infer Rest}`
    ? Rest extends ''
      ? never
      : Inside<S, Lookup<Parents<S>, Start>, Rest, Path>
    : never

type Inside<S, K, Name, Path extends string> = K extends string
  ? Hits<Child<S, K>, Lookup<Index<Child<S, K>>, Name>, `${Path}.${K}`> | Flattened<Child<S, K>, Name, `${Path}.${K}`>
  : never

type ByFold<S, Name> = Name extends KeysOf<Index<S>> ? Hits<S, Lookup<Index<S>, Name>, ''> : Flattened<S, Name, ''>

/** The exact name, else the folded ones, else the flattened ones. */
type Best<S, K> = K extends Names<S> ? Hits<S, K, ''> : ByFold<S, Fold<K>>

type Find<S, K, Rule> = Rule extends 'folded'
  ? Best<S, K>
  : Hits<S, (Rule extends 'exact' ? K : Spell<K, Rule>) & Names<S>, ''>

/** A pair of objects that is being compared. Meeting it again ends the descent into recursive types. */
type Pair<A, B> = [A, B]

/** Identity, as two types that differ by an optional field are still assignable both ways. */
type Same<A, B> = A extends unknown
  ? (<X>() => X extends A ? 1 : 0) extends <X>() => X extends B ? 1 : 0
    ? true
    : never
  : never

interface Search {
  readonly rule: unknown
  readonly using: unknown
}

type Takes<Using, A, B> = Using extends Blueprint<A, B, never> ? true : never

/** The paths of `B` that a value of `A` fills. */
type Bridge<A, B, How extends Search, Seen extends List> = unknown extends B
  ? ''
  : true extends Takes<How['using'], A, B>
    ? ''
    : [A] extends [Exclude<Opaque, ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>>]
      ? [A] extends [B]
        ? ''
        : [Lacks<A>] extends [B]
          ? true extends Takes<How['using'], NonNullable<A>, B>
            ? ''
            : never
          : never
      : unknown extends A
        ? never
        : [Lacks<A>] extends [B]
          ? true extends Takes<How['using'], NonNullable<A>, B>
            ? ''
            : Descend<NonNullable<A>, NonNullable<B>, How, Seen>
          : never

type Whole<Paths> = '' extends Paths ? '' : never

type Descend<A, B, How extends Search, Seen extends List> = true extends IsUnion<A> | IsUnion<B>
  ? [A] extends [B]
    ? ''
    : [A, B] extends [Option<infer X>, Option<infer Y>]
      ? Whole<Guarded<X, Y, How, Seen>>
      : never
  : [A, B] extends [List<infer X>, List<infer Y>]
    ? number extends (A & List)['length'] & (B & List)['length']
      ? Elements<Guarded<X, Y, How, Seen>>
      : Assigned<A, Readonly<B>>
    : [A, B] extends [ReadonlyMap<infer K, infer X>, ReadonlyMap<infer L, infer Y>]
      ? Assigned<K, L> & Whole<Guarded<X, Y, How, Seen>>
      : [A, B] extends [ReadonlySet<infer X>, ReadonlySet<infer Y>]
        ? Whole<Guarded<X, Y, How, Seen>>
        : [IsStruct<A>, IsStruct<B>] extends [true, true]
          ? Objects<A, B, How, Seen>
          : string extends keyof A & keyof B
            ? Whole<Guarded<A[keyof A], B[keyof B], How, Seen>>
            : Assigned<A, B>

type Assigned<A, B> = [A] extends [B] ? '' : never

type Elements<Paths> = '' extends Paths ? '' : Under<'*', Paths>

type Guarded<A, B, How extends Search, Seen extends List> = Seen['length'] extends 12
  ? ''
  : Bridge<A, B, How, [...Seen, never]>

type Objects<A, B, How extends Search, Seen extends List> = true extends
  Same<Seen[number], Pair<A, B>> | (How['rule'] extends Spelling ? never : Same<Pair<A, B>, Pair<B, B>>)
  ? ''
  : Seen['length'] extends 12
    ? ''
    : Summed<B, Level<A, B, How, [...Seen, Pair<A, B>]>>

type Summed<B, Paths> = [Missing<B, Paths>] extends [never] ? '' : Paths

/** A tie is no match. */
type Bridged<Found, B, How extends Search, Seen extends List> = [Found] extends [never]
  ? never
  : true extends IsUnion<Found>
    ? never
    : Bridge<TypeOf<Found>, B, How, Seen>

type TypeOf<Found> = Found extends Hit<unknown, infer A> ? A : never

type Level<S, T, How extends Search, Seen extends List, K = Names<T>> = K extends string
  ? Under<Segment<K>, Filled<S, Child<T, K>, K, Find<S, K, How['rule']>, How, Seen>>
  : never

type Filled<S, B, K, Found, How extends Search, Seen extends List> =
  Bridged<Found, B, How, Seen> extends infer Paths
    ? '' extends Paths
      ? ''
      : Paths | (How['rule'] extends 'folded' ? Unflattened<S, B, Fold<K>, TypeOf<Found>, How, Seen> : never)
    : never

/** Whether a source field can have a name that begins with `Name`. */
type Begins<S, Name extends string, Depth extends List> = [Extract<KeysOf<Index<S>>, `${Name}${string}`>] extends [
  never,
]
  ? Depth['length'] extends 4
    ? false
    : Name extends `${KeysOf<Parents<S>> & string}${string}`
      ? true
      : false
  : true

/** The fields of `B` that `S` has under `Name` and their own name. `Inner` is the source object that matched `B`. */
type Unflattened<
  S,
  B,
  Name extends string,
  Inner,
  How extends Search,
  Seen extends List,
  Depth extends List = [],
  K = Names<B>,
> = K extends string
  ? Fold<K> extends ''
    ? never
    : Begins<S, Name, Depth> extends true
      ? ([Best<Inner, K>] extends [never] ? ByFold<S, `${Name}${Fold<K>}`> : never) extends infer Found
        ? Under<
            Segment<K>,
            | Bridged<Found, Child<B, K>, How, Seen>
            | Unflattened<
                S,
                Child<B, K, never>,
                `${Name}${Fold<K>}`,
                TypeOf<Found | Best<Inner, K>>,
                How,
                Seen,
                Depth['length'] extends 4 ? Depth : [...Depth, 0]
              >
          >
        : never
      : never
  : never

/** A value whose keys, at every depth, are spelled in a convention. A record's own keys are data, and stay. */
export type Respelled<T, Style> = unknown extends T
  ? T
  : T extends ReadonlyMap<infer K, infer A>
    ? Map<K, Respelled<A, Style>>
    : T extends ReadonlySet<infer A>
      ? Set<Respelled<A, Style>>
      : T extends Opaque | None
        ? T
        : T extends Some<infer A>
          ? Some<Respelled<A, Style>>
          : T extends List
            ? number extends T['length']
              ? Array<Respelled<T[number], Style>>
              : T
            : string extends keyof T
              ? { [K in keyof T]: Respelled<T[K], Style> }
              : RespelledFields<Fields<T>, Style>

/** An object with its keys in a convention. It has a name so that declarations can state a recursive one. */
export type RespelledFields<F, Style> = { [K in keyof F as Spell<K, Style>]: Respelled<F[K], Style> }

type Copies<S, Rule, K = Names<S>> = K extends string
  ? Rule extends Spelling
    ? Routed<[Spell<K, Rule>], Respelled<Child<S, K>, Rule>, 'discovered'>
    : Routed<[K], Child<S, K>, 'discovered'>
  : never

type Known = 'folded' | 'exact' | 'copyAll' | Spelling

type Unknown = Routed<[], Record<string, unknown>, 'discovered'>

// In a generic step it stays under this name: were it to resolve in part, a declaration file would have to spell out
// all that is above.
/** The target fields that a finder with this rule fills, given the mappings in `Using`. */
export type Discovered<S, T, Rule = 'folded', Using = never> = [S, T, Rule] extends [unknown, unknown, unknown]
  ? ByRule<S, T, Rule, Using>
  : never

type ByRule<S, T, Rule, Using> = [Rule, IsUnion<Rule>] extends [Known, false]
  ? [T] extends [Growing]
    ? true extends IsOpen<S>
      ? Unknown
      : Copies<S, Rule>
    : true extends IsOpen<S> | IsOpen<T>
      ? ''
      : Rule extends 'copyAll'
        ? never
        : Level<S, T, { rule: Rule; using: Using }, []>
  : [T] extends [Growing]
    ? Unknown
    : Untold
