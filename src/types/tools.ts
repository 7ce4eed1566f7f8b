/**
 * `T`, closed to inference. Unlike `NoInfer`, it leaves no trace in the types that users see.
 * It holds only while `T` is a parameter or a conditional type: around an object type it resolves at once.
 */
export type Fixed<T> = [T][T extends unknown ? 0 : never]

/** `T`, while `Probe` is inferred from whatever stands in its place. */
export type Probing<Probe, T> = [Probe] extends [unknown] ? T : Probe

export type Nullish = null | undefined

export type Primitive = string | number | boolean | bigint | symbol | null | undefined

export type List<A = unknown> = ReadonlyArray<A>

/** Values that paths do not lead into. */
export type Opaque =
  Primitive | Date | RegExp | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | ((...args: never) => unknown)

/** Which of `null` and `undefined` a type admits. */
export type Lacks<T> = unknown extends T ? null | undefined : Extract<T, null | undefined>

export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never

/** One object type in place of an intersection of them. */
export type Flat<T> = T extends unknown ? { [K in keyof T]: T[K] } : never

/** A literal without the `readonly` that `const` inference put on it. Classes and interfaces stay as they are. */
export type Thawed<T> = T extends List | Readonly<Record<string, unknown>>
  ? { -readonly [K in keyof T]: Thawed<T[K]> }
  : T

/** Lists are copied, so a read-only one may fill a mutable one. */
export type Lax<T> = T extends Array<infer A> ? (number extends T['length'] ? ReadonlyArray<A> : Readonly<T>) : T

/** What an argument must also be when it is wrong. The compiler prints each message whole, as a missing property. */
export type Complaint<Message extends string> = [Message] extends [never] ? unknown : { readonly [K in Message]: never }
