// Paths are checked one segment at a time. Nothing lists all the paths of a type, so recursive types are safe.
import type { Child, IsOpen, Item, Names } from './fields.js'
import type { Fixed, Lacks, Lax, List, Opaque } from './tools.js'

/** A path as users write it: `'a.b'` or `['a', 'b']`. */
export type PathText = string | List<string | number>

export type Segments = List<string>

type Split<P> = P extends `${infer Head}.${infer Rest}` ? [Head, ...Split<Rest>] : [P]

export type Parse<P> = P extends string
  ? Split<P>
  : P extends List
    ? { -readonly [I in keyof P]: `${P[I] & (string | number)}` }
    : never

/** A key as one segment of a dotted path. */
export type Escape<K> = K extends `${infer A}.${infer B}` ? `${A}\\,${Escape<B>}` : K & string

/** `Path` below `Key`. The empty text is the whole value. */
export type Under<Key extends string, Path> = Path extends '' ? Key : `${Key}.${Path & string}`

/** Segments as one text, which is how a draft remembers what it has filled. */
export type Join<P> = P extends [infer Head, ...infer Rest] ? Under<Escape<Head>, Join<Rest>> : ''

/** What reading a path gives: a list for each wildcard, and `undefined` where the way may end early. */
export type Read<S, P> = P extends [infer Head, ...infer Rest]
  ? Head extends '*'
    ? ReadEach<S, Rest>
    : Read<Child<S, Head>, Rest>
  : P extends []
    ? S
    : unknown

type ReadEach<S, P> = unknown extends S
  ? unknown
  : S extends unknown
    ? [Spread<S>] extends [never]
      ? S extends List
        ? []
        : undefined
      : Array<Read<Spread<S>, P>>
    : never

/** What a wildcard goes over: the items of a list, or the values of a record. */
type Spread<T> = unknown extends T
  ? unknown
  : T extends List
    ? T[number]
    : T extends Opaque
      ? never
      : string extends keyof T
        ? T[string & keyof T]
        : never

/** The type of the one field at a path; under a wildcard, in one element. */
export type At<T, P> = P extends [infer Head, ...infer Rest]
  ? At<Head extends '*' ? Item<T> : Child<T, Head, never>, Rest>
  : T

/** What may be written at a path. A field inside an object that may be left out may be absent itself. */
export type Write<T, P, Spare = never> = P extends [infer Head, ...infer Rest]
  ? Head extends '*'
    ? ReadonlyArray<Write<Item<T>, Rest>> | Write<Item<T>, Rest> | Spare | Absence<T>
    : Write<Child<T, Head, never>, Rest, Spare | Absence<T>>
  : Lax<T> | Spare

/** `undefined`, if a value may be left out. */
export type Absence<T> = [Lacks<T>] extends [never] ? never : undefined

type Positions<T> = T extends List ? '*' | (number extends T['length'] ? '0' : keyof T & `${number}`) : never

/** The segments worth offering at a type. */
type Offered<T> = Positions<T> | (Names<T> extends infer K ? (K extends '*' ? '\\*' : K) : never)

type Indexed<T> = T extends Opaque ? never : T extends List ? (number extends T['length'] ? `${bigint}` : never) : never

type Has<T, K> = [K] extends [Offered<T> | Indexed<T>] ? true : true extends IsOpen<T> ? true : false

/** `never` if `T` has the path; else the paths that go on from its last good segment. */
export type Neighbours<T, P, Good extends Segments = []> = unknown extends T
  ? never
  : P extends [infer Head extends string, ...infer Rest]
    ? Has<T, Head> extends true
      ? Neighbours<Head extends '*' ? Spread<T> : Child<T, Head, never>, Rest, [...Good, Head]>
      : Choices<Good, Offered<T>>
    : P extends []
      ? never
      : Choices<Good, Offered<T>>

type Choices<Good extends Segments, K> = [K] extends [never] ? Good : K extends string ? [...Good, K] : never

/** Segments as the user would write them: dotted, unless `P` is an array or a key has a dot. */
type Spelled<P, Choice> = Choice extends Segments
  ? P extends string
    ? Choice extends []
      ? readonly []
      : [Extract<Choice[number], `${string}.${string}` | '\\*'>] extends [never]
        ? Join<Choice>
        : Readonly<Choice>
    : Readonly<Choice>
  : never

/** `never` if `T` has the path `P`; else the paths to offer in its place. */
export type Instead<T, P> = P extends unknown ? Spelled<P, Neighbours<T, Parse<P>>> : never

/** `P` if `T` has it; else its neighbours, which the compiler prints and an editor completes. */
export type PathIn<T, P> = [Instead<T, P>] extends [never] ? P : Fixed<Instead<T, P>>
