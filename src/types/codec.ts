import type * as t from 'io-ts'
import type { Declares } from './fields.js'
import type { Flat } from './tools.js'

/** An instance of a class, with the fields that routes see in it. It is assignable to and from `C`. */
export type Instance<C, F> = C & Declares<F>

type Sides = Readonly<Record<string, { readonly _A: unknown; readonly _O: unknown }>>

/** The decoded fields of a class. */
export type FieldsOf<Props extends Sides> = Flat<{ -readonly [K in keyof Props]: Props[K]['_A'] }>

/** The fields of a class on the wire. */
export type WireFieldsOf<Props extends Sides> = Flat<{ -readonly [K in keyof Props]: Props[K]['_O'] }>

/** A Standard Schema, as far as its types go. */
export interface TypedSchema<out Input, out Output> {
  readonly '~standard': {
    readonly version: 1
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
}

declare const GIVES: unique symbol

/** Marks a target that routes fill, and that its schema then turns into an `Output`. Its key is no field's name. */
export interface Giving<out Output> {
  /** For the compiler only: it is not there at run time. */
  readonly [GIVES]?: readonly [Output]
}

/** The codec of a Standard Schema. As a mapping's target, it has routes fill its `Input`. */
export interface Standard<Input, Output> extends t.Type<Output, Input> {
  /** For the compiler only: it is not there at run time. */
  readonly '~fills'?: readonly [[Input, Output] extends [Output, Input] ? Output : Input & Giving<Output>]
}

/** Any codec. `Fills` is inferred only from a `Standard`. */
export interface TargetCodec<T, O, Fills> extends t.Type<T, O> {
  readonly '~fills'?: Fills
}

/** What routes fill in a target codec of `T`. `Fills` is inferred from a `Standard`, and unknown for any other. */
export type Filled<T, Fills> = Fills extends readonly [infer Input] ? Input : T

/** What a mapping gives, once its routes have filled a `T`. */
export type Given<T> = typeof GIVES extends keyof T
  ? 0 extends 1 & T
    ? T
    : T extends Giving<infer Output>
      ? Output
      : T
  : T
