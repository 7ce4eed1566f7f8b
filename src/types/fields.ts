// One step into a type, by the rules that the run time follows in a codec.
import type { IsUnion, List, Opaque } from './tools.js'

/** Records the fields that `K.instance` declared for a class. Any instance of the class fits it. */
export interface Declares<out F> {
  /** For the compiler only: it is not there at run time. */
  readonly '~fields'?: F
}

/** An object as routes see it: a class shows its declared fields, or else its members that are not methods. */
export type Fields<T> =
  T extends Readonly<Record<string, unknown>>
    ? T
    : '~fields' extends keyof T
      ? NonNullable<T['~fields']>
      : { [K in keyof T as T[K] extends (...args: never) => unknown ? never : K]: T[K] }

type Declared<F> = string extends keyof F ? keyof { [K in keyof F as string extends K ? never : K]: 0 } : keyof F

/** The names of the fields that a value may have, over all the members of a union. */
export type Names<T> = T extends Opaque | List ? never : `${Declared<Fields<T>> & (string | number)}`

/** Whether a type takes keys that it does not list. */
export type IsOpen<T> = unknown extends T
  ? true
  : T extends Opaque | List
    ? never
    : string extends keyof T
      ? true
      : never

/** Whether a type is one object with listed fields. */
export type IsStruct<T> = [T] extends [Opaque | List] ? false : true extends IsOpen<T> | IsUnion<T> ? false : true

type Key<F, K> = K extends keyof F ? K : K extends `${infer N extends number}` ? N & keyof F : never

/** The type under key `K`, or `Else` where there is no such key. `Maybe` is added where the key may be unset. */
export type Child<T, K, Else = undefined, Maybe = undefined> = unknown extends T
  ? unknown
  : T extends Opaque
    ? Else
    : T extends List
      ? K extends keyof T & `${number}`
        ? T[K]
        : K extends `${bigint}`
          ? number extends T['length']
            ? T[number] | Maybe
            : Else
          : Else
      : Member<Fields<T>, K extends '\\*' ? '*' : K, Else, Maybe>

type Member<F, K, Else, Maybe> = [Key<F, K>] extends [never]
  ? Else
  : F[Key<F, K> & keyof F] | (K extends `${Declared<F> & (string | number)}` ? never : Maybe)

/** The elements of the lists in a union. */
export type Item<T> = unknown extends T ? unknown : T extends List ? T[number] : never
