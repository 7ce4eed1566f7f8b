// The parameters and results of the functions that take whole mappings.
import type {
  AnyMapping,
  Awaitable,
  Blueprint,
  Built,
  ContextOf,
  Inferred,
  NeedsAsync,
  PatchOf,
  SourceOf,
} from './mapping.js'
import type { Instead, Parse, PathText, Read } from './path.js'
import type { Narrowed } from './select.js'
import type { Complaint, Fixed, Lax, List, Thawed } from './tools.js'

/** `unknown` if one mapping's result can go to the next. A result of unknown type is checked when it runs. */
export type Feeding<A, B> = unknown extends A
  ? unknown
  : [A] extends [Lax<B>]
    ? unknown
    : { 'the first mapping gives': A; 'the next mapping needs': B }

type Tags<A> = unknown extends A
  ? string
  : [A] extends [undefined]
    ? string
    : `${A & (string | number | bigint | boolean)}`

type CanHave<A, Tag> = Tag extends Tags<A> ? true : string extends A ? true : false

/** `unknown` if the source of each case of `M.match` can have its tag. */
export type Tagged<P, Cases> = Complaint<
  {
    [K in keyof Cases]: CanHave<Read<SourceOf<Cases[K]>, Parse<P>>, `${K & (string | number)}`> extends true
      ? never
      : `the mapping under ${K & (string | number)} does not accept that tag`
  }[keyof Cases]
>

/** The mappings that `using` names. */
export type Listed<Using> = Extract<Using extends List ? Using[number] : Using, AnyMapping>

/** The options of `M.configure`. */
export interface Options<R = unknown, Only = List<PathText> | undefined, Except = List<PathText> | undefined> {
  /** What `M.when`, `M.compute` and `C.scoped` see, in nested mappings too. */
  readonly context?: R
  /** The groups whose routes run. */
  readonly groups?: string | List<string> | undefined
  /** The target paths to keep. */
  readonly only?: Only
  /** The target paths to drop. */
  readonly except?: Except
  /** How many levels of recursion to map below the root. Deeper ones become absent, `null` or `[]`. */
  readonly maxDepth?: number | undefined
  /** Whether a cycle in the input is an error, which is the default, or is rebuilt in the result. */
  readonly cycles?: 'error' | 'preserve' | undefined
  /** How deep an input may be (512), and how many errors end a run (100). */
  readonly limits?: { readonly depth?: number; readonly errors?: number } | undefined
  /** `false` runs the interpreter, and never generates code. */
  readonly compile?: boolean | undefined
}

/** `unknown` if no context is given, or the one that is needed. */
export type Supplying<R, N> = [R] extends [ContextOf<N> | undefined]
  ? unknown
  : [Thawed<R>] extends [ContextOf<N> | undefined]
    ? unknown
    : { 'the context given is': Thawed<R>; 'the mapping needs': ContextOf<N> }

/** What a mapping still needs once it has the context `R`. */
export type Unmet<R, N> = undefined extends R ? N : N extends NeedsAsync ? NeedsAsync : unknown

type Strays<T, P> = P extends string
  ? string extends P
    ? never
    : [Instead<T, P>] extends [never]
      ? never
      : `the target has no ${P}; it has ${Instead<T, P> & string}`
  : never

/** `unknown` if the target has every path in `only` and `except`. */
export type Selecting<T, Paths> = Complaint<Strays<T, Paths extends List ? Paths[number] : never>>

/** How a mapping was made, once `only` and `except` have narrowed it. */
export type NarrowedKind<K, Only, Except> = [Only | Except] extends [undefined]
  ? K
  : (K extends PatchOf<infer T> ? PatchOf<Narrowed<T, Only, Except>> : K extends Inferred ? Inferred : unknown) &
      (K extends Awaitable ? Awaitable : unknown)

/** What `M.configure` gives: a function from a mapping to the same with those options. */
export interface Configuring<R, Only, Except> {
  <S, T, N, W, K>(
    mapping: Blueprint<S, T, N, W, K> & Fixed<Supplying<R, N> & Selecting<T, Only | Except>>,
  ): Fixed<Built<S, Narrowed<T, Only, Except>, Unmet<R, N>, W, NarrowedKind<K, Only, Except>>>
}

/** What `M.compose` gives: a function that puts a mapping from `B` to `T` after another. */
export interface Composing<B, T, Needs> {
  // The second form is for generic code, where `Feeding` cannot be decided.
  <S, A, N, W>(
    first: (Blueprint<S, A, N, W> & Fixed<Feeding<A, B>>) | Blueprint<S, B, N, W>,
  ): Fixed<Built<S, T, N & Needs, W>>
}

/** The whole target of a mapping, which may be a patch of it. */
export type Whole<T, K> = K extends PatchOf<infer Full> ? Full : T

/** The result of `M.into`: a whole target, which keeps any other fields that the existing value had. */
export type Updated<T, Existing, Others = Exclude<keyof Existing, T extends unknown ? keyof T : never>> = [
  Others,
] extends [never]
  ? T
  : T & Pick<Existing, Others & keyof Existing>

/** The options of `M.into`. The first choice of each is the default. */
export interface IntoOptions {
  /** Whether a `null` replaces the existing value, is taken as absent, or removes its key as in a JSON Merge Patch. */
  readonly nulls?: 'write' | 'skip' | 'remove' | undefined
  /** Whether to write over every existing value, or just over absent and `null` ones. */
  readonly overwrite?: 'always' | 'ifEmpty' | undefined
  /**
   * Whether a list replaces the existing one, follows it, or merges with it by the elements' identifying keys.
   * `others` says what becomes of the existing elements that the input does not name.
   */
  readonly lists?:
    | 'replace'
    | 'append'
    | { readonly by: string | List<string>; readonly others?: 'keep' | 'drop' | undefined }
    | undefined
  /** What to do when a computed or conditional field needs a source field that a patch and the existing target both lack. */
  readonly stale?: 'keep' | 'refuse' | undefined
}

/** How `M.putBack` follows the rows of an edited list. */
export interface PutBackOptions {
  /** The target field, or fields, that identify a row. A list whose rows lack them is followed by inference. */
  readonly by?: string | List<string> | undefined
}
