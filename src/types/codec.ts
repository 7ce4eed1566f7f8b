import type { Declares } from './fields.js'
import type { Flat } from './tools.js'

/** An instance of a class, with the fields that routes see in it. It is assignable to and from `C`. */
export type Instance<C, F> = C & Declares<F>

type Sides = Readonly<Record<string, { readonly _A: unknown; readonly _O: unknown }>>

/** The decoded fields of a class. */
export type FieldsOf<Props extends Sides> = Flat<{ -readonly [K in keyof Props]: Props[K]['_A'] }>

/** The fields of a class on the wire. */
export type WireFieldsOf<Props extends Sides> = Flat<{ -readonly [K in keyof Props]: Props[K]['_O'] }>
