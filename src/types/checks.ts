// The inputs and results of the check points that hold other things. `I` is the whole input, which the route supplies.
import type { Either } from '#fp-ts/Either'
import type { Blueprint } from './mapping.js'
import type { StandardSchema } from './standard.js'
import type { Lacks, Probing, Thawed } from './tools.js'

export type EachInput<I, A> = Probing<I, [I] extends [ReadonlySet<unknown>] ? ReadonlySet<A> : ReadonlyArray<A>>

export type EachResult<I, B> = [I] extends [ReadonlySet<unknown>] ? Set<B> : Array<B>

export type ValuesInput<I, A> = Probing<
  I,
  [I] extends [ReadonlyMap<infer K, unknown>] ? ReadonlyMap<K, A> : { readonly [key: string]: A }
>

export type ValuesResult<I, B> = [I] extends [ReadonlyMap<infer K, unknown>]
  ? Map<K, B>
  : unknown extends I
    ? Record<string, B>
    : { -readonly [K in keyof NonNullable<I>]: B }

/** What `C.orElse` takes when no route says. */
export type Fallible<B> = [B] extends [unknown] ? Widened<B> | null | undefined : never

type Widened<B> = B extends string
  ? string
  : B extends number
    ? number
    : B extends boolean
      ? boolean
      : B extends readonly []
        ? ReadonlyArray<unknown>
        : Thawed<B>

/** A fallback that is of the input's type adds nothing to it. */
export type OrElse<A, B> = unknown extends A
  ? NonNullable<unknown> | Lacks<B>
  : NonNullable<A> | ([B] extends [A & {}] ? never : [Thawed<B>] extends [A & {}] ? never : Thawed<B>)

/** What `C.decode` takes. */
export type Decoder =
  | Blueprint<never, unknown, never>
  | { readonly _A: unknown; readonly validate: (input: unknown, context: never) => unknown }
  | StandardSchema<unknown>
  | Decodes<never, unknown>

/** The `Decoder` of io-ts, and its `Codec`. */
interface Decodes<I, A> {
  readonly decode: (input: I) => Either<unknown, A>
}

/** Only a `Decoder` may ask for a kind of input. */
export type Undecoded<X> = X extends Blueprint<never, unknown, never> | StandardSchema<unknown>
  ? unknown
  : X extends Decodes<infer I, unknown>
    ? I
    : unknown

export type Decoded<X> =
  X extends Blueprint<never, infer T, never>
    ? T
    : X extends { readonly _A: infer A }
      ? A
      : X extends StandardSchema<infer T>
        ? T
        : X extends Decodes<never, infer A>
          ? A
          : never
