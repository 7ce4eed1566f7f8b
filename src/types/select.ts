// Smaller views of a type: patches, and what `only` and `except` leave.
import type { Fields } from './fields.js'
import type { Parse } from './path.js'
import type { IsUnion, List, Opaque } from './tools.js'

/** A deep-partial `T`. Lists, Maps, Sets and Dates stay whole, and a class becomes a plain object of its fields. */
export type Patch<T> = unknown extends T ? T : T extends Opaque | List ? T : PatchFields<Fields<T>>

/** An object in a patch. It has a name so that declarations can state a recursive one. */
export type PatchFields<F> = { [K in keyof F]?: Patch<F[K]> }

/** A `T` of which any field may be gone, inside lists too. */
export type Sparse<T> = unknown extends T
  ? T
  : T extends Opaque
    ? T
    : T extends List
      ? number extends T['length']
        ? Array<Sparse<T[number]>>
        : { [I in keyof T]: Sparse<T[I]> }
      : SparseFields<Fields<T>>

/** An object of which any field may be gone. It has a name so that declarations can state a recursive one. */
export type SparseFields<F> = { [K in keyof F]?: Sparse<F[K]> }

/** The paths below key `K`. The key of a list's element or a record's value is `string`, and meets every path. */
type Tails<Paths, K> = Paths extends [infer Head, ...infer Rest]
  ? Head extends '*' | `${K & (string | number)}`
    ? Rest
    : never
  : never

type Stays<Paths, Keeps> = Keeps extends true
  ? [Paths] extends [never]
    ? false
    : true
  : [] extends Paths
    ? false
    : true

type Narrow<T, Paths, Keeps> = unknown extends T
  ? T
  : (Keeps extends true ? ([] extends Paths ? true : false) : false) extends true
    ? T
    : [Exclude<Paths, []>] extends [never]
      ? T
      : T extends Opaque
        ? T
        : T extends List
          ? { [I in keyof T]: Narrow<T[I], Tails<Paths, number extends T['length'] ? string : I>, Keeps> }
          : Fields<T> extends infer F
            ? {
                [K in keyof F as string extends K ? K : Stays<Tails<Paths, K>, Keeps> extends true ? K : never]: Narrow<
                  F[K],
                  Tails<Paths, K>,
                  Keeps
                >
              }
            : never

/** Whether the compiler knows exactly which paths a list holds. */
type IsCertain<Paths> =
  true extends IsUnion<Paths>
    ? false
    : Paths extends List
      ? number extends Paths['length']
        ? false
        : true extends { [I in keyof Paths]: string extends Paths[I] ? true : IsUnion<Paths[I]> }[number]
          ? false
          : true
      : false

type Selected<T, Paths, Keeps> = [Paths] extends [undefined]
  ? T
  : IsCertain<Paths> extends true
    ? [Paths, Keeps] extends [readonly [], true]
      ? Narrow<T, [never], true>
      : Narrow<T, Parse<(Paths & List)[number]>, Keeps>
    : Sparse<T>

/** `T` under `only` and `except`. Paths that are not known until run time make every field optional. */
export type Narrowed<T, Only, Except> = [Only | Except] extends [undefined] ? T : Selection<T, Only, Except>

/** What is left of `T` under `only` and `except`. In generic code it stays under this name, for declarations to state. */
export type Selection<T, Only, Except> = [T, Only, Except] extends [unknown, unknown, unknown]
  ? Selected<Selected<T, Only, true>, Except, false>
  : never
