// Signatures over untyped functions, which check their arguments when a mapping resolves. Each `as never` joins the two.
import * as floor from './model/optics.js'
import type { PathIn, PathText } from './types/path.js'
import type { AnyLens, AnyOptional, FirstOf, Method, PathLens, PathOptional, Point, Setter } from './types/point.js'

export type {
  AnyLens,
  AnyOptional,
  FirstOf,
  Located,
  Method,
  PathLens,
  PathOptional,
  Point,
  Setter,
} from './types/point.js'

/**
 * A path as a monocle-ts `Lens`. Setting copies, and keeps prototypes. A route treats it as its path.
 * @example const login: Lens<Issue, string> = P.lens('user.login')
 */
export const lens: <S, const P extends PathText>(
  path: PathIn<S, P>,
) => unknown extends S ? AnyLens<P> : PathLens<S, P> = floor.lens as never

/** A path as a monocle-ts `Optional`, which finds and sets nothing where the value is absent. */
export const optional: <S, const P extends PathText>(
  path: PathIn<S, P>,
) => unknown extends S ? AnyOptional<P> : PathOptional<S, P> = floor.optional as never

/** The whole source, or the whole target. */
export const whole: AnyLens<readonly []> = floor.whole as never

/** Reads the first of some points whose value is neither absent nor `null`. */
export const firstOf: <const Points extends readonly [Point, ...Array<Point>]>(...points: Points) => FirstOf<Points> =
  floor.firstOf as never

/** Reads what a method of the source returns when it is called with no arguments. */
export const method: <Name extends string>(name: Name) => Method<Name> = floor.method as never

/** Writes by calling a method of the built target with the value. It leaves completeness to the run time. */
export const setter: <Name extends string>(name: Name) => Setter<Name> = floor.setter as never
