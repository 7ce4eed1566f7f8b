// The kinds of shape. A shape is an io-ts codec, read once into data that plans and engines can inspect.
import type * as t from 'io-ts'
import { isArray, isObject, isRecord, type Bag } from '../access.js'
import { isLabelled } from '../container.js'

/** A value that is checked by one test and passes by reference. `array`, `record` and `object` hold anything. */
export interface Leaf {
  readonly kind: 'leaf'
  readonly type: keyof typeof LEAF_TESTS
}

/** One of some primitive values. `null`, `undefined`, `keyof` and `never` are literals too. */
export interface Literal {
  readonly kind: 'literal'
  readonly values: ReadonlyArray<unknown>
}

export interface Field {
  readonly key: string
  readonly shape: Shape
  readonly optional: boolean
}

/** How the instances of a class are told and made. */
export interface Class {
  readonly name: string
  readonly prototype: object
  readonly is: (value: unknown) => boolean
  /** Makes an instance from its decoded fields, and checks it. Throws if it cannot. */
  readonly construct: (fields: Bag) => object
  /** For a class whose instances can exist before their fields do: makes one, and the function that fills it. */
  readonly begin?: () => readonly [object, (fields: Bag) => void]
}

export interface Struct {
  readonly kind: 'struct'
  readonly fields: ReadonlyArray<Field>
  /** `t.exact`: in a union, it takes no fields from later members. */
  readonly exact?: boolean
  /** In a union it takes the parts of every other member that fits, and gives them its own, even if it is exact. */
  readonly shares?: boolean
  /** Undeclared keys are errors, apart from those listed: another member of an intersection declares them. */
  readonly closed?: ReadonlyArray<string>
  /** Fields may be read by `getX()`, as a class's are. */
  readonly members?: boolean
  readonly class?: Class
}

/** What a wrapper codec holds. A wire value that is an object or an array decodes as it does by `shape`. */
export interface Inner {
  readonly shape: Shape
  /** For an Option: the key under which the decoded value then stands. */
  readonly key?: string
  /** The wire values that the wrapper answers for itself. Where these are known, engines read all others by `shape`. */
  readonly absent?: Literal
  /** Gives what `shape` reads, or a `Refusal`, from a wire value that is not yet that, such as a form. */
  readonly unpack?: (wire: unknown, shape: Shape) => unknown
  /** It takes no more than `shape` does, null and absence apart. One with a fallback takes anything. */
  readonly isExact?: boolean
}

/** The outputs of a schema that one run has met. */
export interface Outputs {
  /** An output that equals its input needs no note. */
  readonly note: (run: object, output: unknown, ...input: [unknown?]) => void
  readonly has: (run: object, value: unknown) => boolean
}

/** How the decoded values of another library's schema are checked. */
export interface Recheck {
  /** Makes of `like` the shape that a value is first read by. */
  readonly strip: (like: Shape) => Shape
  /** Gives the value, or a `Refusal`. */
  readonly judge: (value: unknown) => unknown
  /** For a schema that may convert: the values that need no judge. */
  readonly outputs?: Outputs
  /** Undeclared keys are errors. */
  readonly isClosed?: boolean
}

/** A codec with functions of its own. With no `like` it is opaque: nothing is known of its values. */
export interface Custom {
  readonly kind: 'custom'
  readonly codec: t.Mixed
  /** The shape of its decoded values, where that is known. */
  readonly like?: Shape
  /** The shape of its wire values, where that is known. */
  readonly wire?: Shape
  /** Stands in for `validate` on a value of the `wire` shape: gives a value of the `like` shape, or a `Refusal`. */
  readonly parse?: (value: never) => unknown
  /** Without this, its wire data may be laid out in any way, as JSON text is, and can only be taken whole. */
  readonly inner?: Inner
  /** For an opaque codec: structures that only a real decoded value can confirm, and that it is then stripped by. */
  readonly suspected?: {
    readonly shapes: ReadonlyArray<Shape>
    readonly shownBy: (value: unknown) => Shape | undefined
  }
  /** For an opaque codec: its values may have undeclared keys, which only a look at each value shows. */
  readonly mayLeak?: boolean
  /** Those keys are errors. */
  readonly closed?: boolean
  /** Stands in for `validate`, on any value: gives the decoded one, or a `Refusal`. */
  readonly decode?: (value: unknown) => unknown
  /** Stands in for `is`. */
  readonly recheck?: Recheck
  /** What takes the place of its functions under `M.strict`, where only they can tell an undeclared key. */
  readonly whenClosed?: Pick<Custom, 'decode' | 'recheck'>
  /** As a mapping's whole target, routes fill this shape, and the codec decodes what they made. */
  readonly fills?: Custom
}

export type Simple = Leaf | Literal

export type Solid =
  | Simple
  | Struct
  | Custom
  | { readonly kind: 'list'; readonly item: Shape; readonly set?: boolean }
  | { readonly kind: 'tuple'; readonly items: ReadonlyArray<Shape>; readonly shares?: boolean }
  | {
      readonly kind: 'dict'
      readonly key: Shape
      readonly value: Shape
      readonly map?: boolean
      readonly shares?: boolean
      readonly closed?: boolean
    }
  | { readonly kind: 'union'; readonly members: ReadonlyArray<Shape> }
  | { readonly kind: 'intersection'; readonly members: ReadonlyArray<Shape> }
  | {
      readonly kind: 'refined'
      readonly base: Shape
      readonly name: string
      readonly test: (value: unknown) => boolean
      /** JSON Schema keywords that say what the test does. */
      readonly keywords?: Readonly<Record<string, unknown>>
      /** The test is only that a list has an element. */
      readonly nonEmpty?: boolean
      /** The test is a custom codec's `is`, which whatever that codec has just decoded is taken to pass. */
      readonly isOwnTest?: boolean
    }

export type Shape = Solid | { readonly kind: 'lazy'; readonly force: () => Shape }

export type OfKind<Kind extends Shape['kind']> = Extract<Shape, { readonly kind: Kind }>

/** Wire data is decoded; typed data is of the codec's own type already, and is only checked. */
export type Mode = 'wire' | 'typed'

export const isDate = (value: unknown): value is Date => {
  try {
    return value instanceof Date && !Number.isNaN(Date.prototype.getTime.call(value))
  } catch {
    return false
  }
}

export const LEAF_TESTS = {
  unknown: (): boolean => true,
  string: (value: unknown): boolean => typeof value === 'string',
  number: (value: unknown): boolean => typeof value === 'number',
  boolean: (value: unknown): boolean => typeof value === 'boolean',
  bigint: (value: unknown): boolean => typeof value === 'bigint',
  function: (value: unknown): boolean => typeof value === 'function',
  finite: (value: unknown): boolean => Number.isFinite(value),
  int: (value: unknown): boolean => Number.isInteger(value),
  date: isDate,
  array: isArray,
  record: isRecord,
  object: isObject,
  labelled: isLabelled,
}
