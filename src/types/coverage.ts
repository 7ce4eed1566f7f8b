// Every target field is accounted for. Paths here are relative, and the empty text is the value itself.
import type { Untold } from './draft.js'
import type { Child, IsOpen, IsStruct, Item, Names } from './fields.js'
import type { Absence, Escape, Under } from './path.js'
import type { Lacks, Lax, List, Opaque } from './tools.js'

type Below<Paths, K extends string> = Paths extends K ? '' : Paths extends `${K}.${infer Rest}` ? Rest : never

type Heads<Paths> = Paths extends `${infer Head}.${string}` ? Head : Exclude<Paths, ''>

/** A field's name as a draft remembers it. */
export type Segment<K> = K extends '*' ? '\\*' : Escape<K>

/** `Spare`: an object around this value may be left out, so that a conditional route is enough. */
type Gaps<T, Always, Maybe, Spare> = '' extends Always
  ? never
  : ('' extends Maybe ? (undefined extends T ? true : Spare) : false) extends true
    ? never
    : [Heads<Always | Maybe>] extends [never]
      ? ''
      : GapsInside<T, Always, Maybe, [Lacks<T>] extends [never] ? Spare : true>

/** A union is covered when one of its members is. */
type GapsInside<T, Always, Maybe, Spare> = unknown extends T
  ? never
  : [T] extends [Opaque]
    ? ''
    : Least<T extends infer Member ? (Member extends Opaque ? never : [InMember<Member, Always, Maybe, Spare>]) : never>

type Least<Options> = [Extract<Options, [never]>] extends [never] ? (Options & [unknown])[0] : never

type InMember<T, Always, Maybe, Spare> = T extends List
  ? [Heads<Always | Maybe>] extends [never]
    ? ''
    : InKeys<
        T,
        '*' extends Heads<Always | Maybe> ? '*' : Heads<Always | Maybe> | (keyof T & `${number}`),
        Always,
        Maybe,
        Spare
      >
  : InKeys<T, [Names<T>] extends [never] ? Heads<Always | Maybe> : Names<T>, Always, Maybe, Spare>

type InKeys<T, K, Always, Maybe, Spare> = K extends string
  ? (T extends List ? K : Segment<K>) extends infer Name extends string
    ? Name extends Always
      ? never
      : Under<Name, Gaps<Name extends '*' ? Item<T> : Child<T, K>, Below<Always, Name>, Below<Maybe, Name>, Spare>>
    : never
  : never

type Conditional<Done> = Done extends `sometimes ${infer Path}` ? Path : never

/** The paths of `T` that `Done` leaves without a route. */
export type Missing<T, Done> = [Extract<Done, '' | Untold>] extends [never]
  ? GapsInside<T, Exclude<Done, `sometimes ${string}`>, Conditional<Done>, false>
  : never

/** Paths as messages show them. */
export type Shown<Path> = Path extends ''
  ? 'the target'
  : Path extends `${infer A}\\,${infer B}`
    ? Shown<`${A}.${B}`>
    : Path & string

/** The paths of `B` that a fragment with the target `A` fills. A field of another type still needs a route. */
export type Overlaid<A, B, Depth extends List = []> = unknown extends A
  ? Depth extends []
    ? Untold
    : unknown extends B
      ? ''
      : never
  : GoesByField<A, B, Depth> extends true
    ? ByField<A, B, Depth>
    : [A] extends [Lax<B>]
      ? ''
      : ByField<A, B, Depth>

/** A fragment's own fields land one by one, and so do those of an object in it that lacks some of the outer one's. */
type GoesByField<A, B, Depth> = [IsStruct<NonNullable<A>>, IsStruct<NonNullable<B>>] extends [true, true]
  ? Depth extends []
    ? true
    : [Names<B>] extends [Names<A>]
      ? false
      : true
  : false

type ByField<
  A,
  B,
  Depth extends List,
  K = true extends IsOpen<B> ? Names<A> : Names<A> & Names<B>,
> = Depth['length'] extends 6
  ? never
  : K extends string
    ? Under<Segment<K>, Overlaid<Child<A, K>, Child<B, K, never> | Absence<B>, [...Depth, 0]>>
    : never
