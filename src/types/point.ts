// The two ends of a route. One parameter takes every kind of point: overloads of one arity would bury each message
// under "No overload matches this call".
import type { Lens } from '#monocle-ts/Lens'
import type { Optional } from '#monocle-ts/Optional'
import type { Option } from '#fp-ts/Option'
import type { Traversal } from '#monocle-ts/Traversal'
import type { FindFault, Finding, Found, Others, Rest, Tuple } from './find.js'
import type { Instead, Parse, PathText, Read, Write } from './path.js'
import type { Fixed, Lacks, Lax, List } from './tools.js'

/** An optic that knows its path, so that a route treats it as that path. */
export interface Located<out P> {
  /** For the compiler only: it is not there at run time. */
  readonly '~path': P
}

/** The lens for path `P` of `S`. */
export interface PathLens<S, P> extends Lens<S, Read<S, Parse<P>>>, Located<P> {}

/** The optional for path `P` of `S`. */
export interface PathOptional<S, P> extends Optional<S, Exclude<Read<S, Parse<P>>, undefined>>, Located<P> {}

/** The lens for path `P` of whatever it is given. */
export interface AnyLens<P> extends Located<P> {
  readonly get: <S>(whole: S) => Read<S, Parse<P>>
  readonly set: (value: unknown) => <S>(whole: S) => S
}

/** The optional for path `P` of whatever it is given. */
export interface AnyOptional<P> extends Located<P> {
  readonly getOption: <S>(whole: S) => Option<Exclude<Read<S, Parse<P>>, undefined>>
  readonly set: (value: unknown) => <S>(whole: S) => S
}

/** The first of some points that has a value. */
export interface FirstOf<out Points> {
  readonly '~firstOf': Points
}

/** A method of the source that takes no argument. */
export interface Method<out Name> {
  readonly '~method': Name
}

/** A method of the target that takes one argument. */
export interface Setter<out Name> {
  readonly '~setter': Name
}

interface Gets<in S, out A> {
  readonly get: (whole: S) => A
}

interface MayGet<in S, out A> {
  readonly getOption: (whole: S) => Option<A>
}

/** The whole and the focus of a traversal. Both of monocle-ts's APIs give it the same `modifyF`. */
type Traversed<P> = P extends Pick<Traversal<infer S, infer A>, 'modifyF'> ? [S, A] : never

type Optic = Gets<never, unknown> | MayGet<never, unknown> | { readonly modifyF: unknown }

/** Anything that can stand at an end of a route. */
export type Point = PathText | Optic | FirstOf<List> | Tuple<List> | Rest | Method<string> | Setter<string>

/** The path of a point that has one. */
export type PathOf<P> = P extends PathText ? P : P extends Located<infer Path> ? Path : never

type WholeOf<P> = P extends Gets<infer S, unknown> | MayGet<infer S, unknown> ? S : Traversed<P>[0]

type FocusOf<P> = P extends Gets<never, infer A> ? A : P extends MayGet<never, infer A> ? A : Traversed<P>[1]

type Methods<T, Arguments extends List> = {
  [K in keyof T]-?: T[K] extends (...args: Arguments) => unknown ? K : never
}[keyof T]

type OpticOn<T, P> = unknown extends T
  ? never
  : [T] extends [WholeOf<P>]
    ? never
    : { 'the optic works on': WholeOf<P>; 'this end of the mapping is': T }

type Relocated<T, Path> = [Instead<T, Path>] extends [never] ? never : Located<Instead<T, Path>>

/** `never` if `P` can be read from `S`; else what should stand in its place. */
export type SourceFault<S, P> = P extends PathText
  ? Instead<S, P>
  : P extends Located<infer Path>
    ? Relocated<S, Path>
    : P extends FirstOf<infer Points extends List>
      ? [SourceFault<S, Points[number]>] extends [never]
        ? never
        : FirstOf<{ [I in keyof Points]: Source<S, Points[I]> }>
      : P extends Method<infer Name>
        ? unknown extends S
          ? never
          : Name extends Methods<S, []>
            ? never
            : Method<Methods<S, []>>
        : P extends Finding | Tuple<List> | Rest
          ? ReshapingFault<S, P>
          : P extends Optic
            ? OpticOn<S, P>
            : 'a path, an optic, P.firstOf or P.method'

type ReshapingFault<S, P> =
  P extends Finding<infer Steps>
    ? FindFault<S, Steps>
    : P extends Tuple<infer Points extends List>
      ? [SourceFault<S, Points[number]>] extends [never]
        ? never
        : Tuple<{ [I in keyof Points]: Source<S, Points[I]> }>
      : never

/** `never` if `Q` can be written in `T`; else what should stand in its place. */
export type TargetFault<T, Q> = Q extends PathText
  ? Instead<T, Q>
  : Q extends Located<infer Path>
    ? Relocated<T, Path>
    : Q extends Setter<infer Name>
      ? Name extends Methods<T, [never]>
        ? never
        : Setter<Methods<T, [never]>>
      : Q extends Finding<infer Steps>
        ? FindFault<T, Steps>
        : Q extends Optic
          ? OpticOn<T, Q>
          : 'a path, an optic or P.setter'

/** The parameter for a point to read from. */
export type Source<S, P> = [SourceFault<S, P>] extends [never] ? P : Fixed<SourceFault<S, P>>

/** What a point reads. A point that is wrong gives `never`, so that it causes no second error. */
export type Given<S, P> = [SourceFault<S, P>] extends [never] ? Reads<S, P> : never

type Reads<S, P> = P extends PathText | Located<unknown>
  ? Read<S, Parse<PathOf<P>>>
  : P extends FirstOf<infer Points>
    ? First<S, Points>
    : P extends Method<infer Name>
      ? S[Name & keyof S] extends () => infer A
        ? A
        : unknown
      : P extends Finding | Tuple<List> | Rest
        ? Reshaped<S, P>
        : P extends Gets<never, unknown>
          ? FocusOf<P>
          : P extends MayGet<never, unknown>
            ? FocusOf<P> | undefined
            : Array<FocusOf<P>>

type Reshaped<S, P> =
  P extends Finding<infer Steps>
    ? Found<S, Steps>
    : P extends Tuple<infer Points>
      ? { -readonly [I in keyof Points]: Reads<S, Points[I]> }
      : Others<S>

/** Whether one of the paths in `Tried` goes on from `Path`, and always finds a value in a `Member`. */
type FoundIn<Member, Path extends List, Tried> = Tried extends [...Path, infer Head, ...infer Rest]
  ? [Lacks<Read<Member, [Head, ...Rest]>>] extends [never]
    ? true
    : never
  : never

/** The members of a value that get past the paths tried before. After `'owner.id'`, `'owner'` is no object with an id. */
type Remaining<Value, Path, Tried> = Value extends unknown
  ? true extends FoundIn<Value, Extract<Path, List>, Tried>
    ? never
    : Value
  : never

type Reached<S, P, Tried> = [PathOf<P>] extends [never] ? Reads<S, P> : Remaining<Reads<S, P>, Parse<PathOf<P>>, Tried>

type First<S, Points, Tried = never> = Points extends readonly [infer P, ...infer Rest]
  ? [Lacks<Reads<S, P>>] extends [never]
    ? Reached<S, P, Tried>
    : Rest extends []
      ? Reached<S, P, Tried> | undefined
      : NonNullable<Reached<S, P, Tried>> | First<S, Rest, Tried | Parse<PathOf<P>>>
  : Points extends List<infer P>
    ? Reads<S, P> | undefined
    : never

/** What a point can be given. A point that is wrong takes anything, so that it causes no second error. */
export type Needed<T, Q> = [TargetFault<T, Q>] extends [never] ? Takes<T, Q> : unknown

type Takes<T, Q> = Q extends PathText | Located<unknown>
  ? Write<T, Parse<PathOf<Q>>>
  : Q extends Setter<infer Name>
    ? T[Name & keyof T] extends (value: infer A) => unknown
      ? A
      : never
    : Q extends Finding<infer Steps>
      ? Lax<Found<T, Steps>>
      : FocusOf<Q>
