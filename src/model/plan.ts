// The data that a mapping is made of. Checks, points, routes and plans refer to each other, so they share a file.
import type { MappingError } from './error.js'
import type { Path, Pattern } from './path.js'
import type { Mode, Shape, Simple } from './shape/shape.js'

/** What a check point tells about itself. Engines, lineage, reverse and JSON Schema know it by nothing else. */
export interface Traits {
  /** For people only: a user's function may have any name, so no behaviour depends on it. Empty if it is not shown. */
  readonly name: string
  /** Its arguments, for its errors to carry. */
  readonly params?: Readonly<Record<string, unknown>>
  /** It belongs to the optic at one end of its route, and makes up for how that differs from its path. */
  readonly ofOptic?: 'source' | 'target'
  /** For a `validate` that is only believed to give its value back: what the ways back do to make sure. */
  readonly doubt?: { readonly back: Check; readonly hidesPartOf?: (input: unknown) => boolean }
  /** Changes each error that it reports. */
  readonly reword?: (error: MappingError) => MappingError
  /** `validate` gives its input back or refuses it; `normalise` tidies it. The way back passes through both. */
  readonly role?: 'validate' | 'normalise'
  /** Runs a function of the user's, whose workings are opaque. */
  readonly user?: boolean
  /** That function as the user wrote it, where `fn` wraps it. */
  readonly usersFunction?: object
  /** The check that undoes this one, given the shape of what this one was given; `undefined` if none does. */
  readonly inverse?: (input: Shape) => Check | undefined
  /** Where there is no `inverse`: the check that undoes the results whose origin is known, and refuses the others. */
  readonly inverseOfKnown?: (input: Shape) => Check
  /** Whether `inverseOfKnown` has an origin for every result that it gives for this shape. */
  readonly knowsEveryResult?: (input: Shape) => boolean
  /** It adds to each item what another of the item's fields refers to, so an edit of that field changes more. */
  readonly looksUp?: boolean
  /** Its inverse refuses a result that has several origins, which differ in meaning, and does not choose one. */
  readonly refusesToGuess?: boolean
  /** No two values give one result, not even two spellings of a value. */
  readonly forgetsNothing?: boolean
  /** Whether, on every value of this shape, it succeeds and loses nothing. */
  readonly lossless?: (input: Shape) => boolean
  /** A shape that every result certainly has. Engines trust it, and skip the target's check. */
  readonly gives?: Shape | ((input: Shape) => Shape)
  /** Where in its input the part of its result at `path` came from. `input` is absent when it is not at hand. */
  readonly locate?: (path: Path, input?: unknown) => Path
  /** Its result has its parts where its input had them, as with `role`. */
  readonly inPlace?: boolean
  /** It orders, numbers or thins out a list's items by one another, and may do so again on its own result. */
  readonly arranges?: { readonly indexField?: string; readonly by?: Path }
  /** For one that moves the items of a list: an item's place in its input, and in its result. */
  readonly moves?: { readonly from: Pattern; readonly to: Pattern }
  /** The only parts of its input that its result depends on, where that is known. */
  readonly reads?: ReadonlyArray<Pattern> | undefined
  /** For one that validates: the only parts of its input that it looks at, where that is known. */
  readonly tests?: ReadonlyArray<Pattern>
  /** The only parts of the source that a scoped check reads, where that is known. */
  readonly readsOfSource?: ReadonlyArray<Pattern>
  /** For lineage: the places in its result that a place in its input reaches, or with `isBack` the other way. */
  readonly across?: (path: Pattern, isBack: boolean) => ReadonlyArray<Pattern>
  /** For an `apply`: a function that does what its own does, on values of this shape, and may be faster. */
  readonly fnFor?: (input: Shape) => (value: never) => unknown
  /** An optional field that its input lacks changes its result, so by itself a patch must give them all. */
  readonly needsEveryField?: boolean
  /** It makes a record of the items of a list, which an update replaces where it would replace the list. */
  readonly keysItems?: boolean
  /** For an update: a new result, with what the stored one holds beside the parts that this check writes. */
  readonly amends?: (result: unknown, stored: unknown) => unknown
  /** The parts of its input that its `inverse` does not give back. */
  readonly drops?: ReadonlyArray<Pattern>
  /** Takes an edit of its result to one of its input. It is the `PutBack` of two-way, which this floor cannot name. */
  readonly putBack?: unknown
  /** It only gives its input's values other keys, and `locate` tells which. `'by input'`: each input decides them. */
  readonly renames?: 'fixed' | 'by input'
  /** It looks at no part of its value, so half an object is as good to it as a whole one. */
  readonly ignoresFields?: boolean
  /** Of a list it looks at the length alone, so a list with bad items is as good to it as any. */
  readonly readsSize?: boolean
  /** It gives an array back as it is, unread. */
  readonly passesLists?: boolean
  /** What it gives for an absent or null value, if that is always the same. */
  readonly whenAbsent?: { readonly value: unknown }
  /** Its results are of the target's decoded type, even where no source codec has decoded its input. */
  readonly givesDecoded?: boolean
  /** It gives an object with none of the keys that its mapping's codecs list. */
  readonly givesRest?: boolean
  /** JSON Schema keywords that hold for every input of this shape that it accepts. */
  readonly schema?: (input: Shape) => Readonly<Record<string, unknown>>
  /** Makes its final result from its input and what its functions gave. */
  readonly overlay?: (input: unknown, result: unknown) => unknown
  /** It works on each key by itself, so a part of its input gives that part of its result. A constant with this is a tag. */
  readonly takesParts?: boolean
  /** An absent result says that its field is to go, and not that there is nothing to say. */
  readonly clears?: boolean
  readonly annotations?: Readonly<Record<string, unknown>>
}

/** What a scoped check point sees beside its value. */
export interface Scope {
  readonly source: unknown
  readonly context: unknown
  readonly existing: unknown
  readonly path: Path
}

/** A check point as data. */
export type Check = Traits &
  /** A user's function that returns an `Either`. */
  (
    | { readonly kind: 'call'; readonly fn: (value: unknown) => unknown }
    | { readonly kind: 'scoped'; readonly fn: (value: unknown, scope: Scope, run?: object) => unknown }
    /** A function that returns a value or a `Refusal`. It is called only on values that one of `takes` accepts. */
    | {
        readonly kind: 'apply'
        readonly fn: (value: never, context?: unknown, run?: object) => unknown
        readonly takes?: ReadonlyArray<Simple>
        /** `fn` gets the configured context as well, and the run, which no function of a user's may be shown. */
        readonly withContext?: boolean
      }
    /** An `indivisible` chain stands for one check point, as `twoWay` does: it is never opened into its parts. */
    | { readonly kind: 'chain'; readonly checks: ReadonlyArray<Check>; readonly indivisible?: boolean }
    | { readonly kind: 'each' | 'values'; readonly check: Check }
    /** Runs on the value in an fp-ts `Some`, and lets `none` by. */
    | { readonly kind: 'ifSome'; readonly check: Check }
    /** Lets absent and null values by. With `runsOnNull`, as in a patch, only absent ones. */
    | { readonly kind: 'ifPresent'; readonly check: Check; readonly runsOnNull?: boolean }
    /** Replaces an absent or null value. `value` is the fallback, and `make` gives a copy of it. */
    | { readonly kind: 'orElse'; readonly value: unknown; readonly make: () => unknown }
    /** Runs a mapping: `C.nested` on typed values, `C.decode` on wire values. */
    | {
        readonly kind: 'mapping'
        readonly definition: Definition
        readonly mode: Mode
        /** Resolving chose the mode, not the user: a value that an outer codec has decoded is not decoded again. */
        readonly implicit?: boolean
      }
    /** Checks or decodes by a shape. `either` decodes a value, or else takes a typed one as it is. */
    | {
        readonly kind: 'read'
        readonly shape: Shape
        readonly mode: Mode | 'either'
        readonly isTarget?: boolean
        /** For a target: whether the value at a path of it is a constant of the mapping's. */
        readonly isConstant?: (target: Path) => boolean
        /** Resolving added it, and the user never wrote it. */
        readonly implicit?: boolean
      }
    /** A wing's own operation: `lower` is the engine's `Lowerer`, which this floor cannot name. */
    | {
        readonly kind: 'native'
        readonly lower: unknown
        readonly readsSource?: boolean
        /** The checks that it runs. */
        readonly checks?: ReadonlyArray<Check>
        /** If only its wing can run it: the fault of a mapping that holds it and is run by the core. */
        readonly unfinished?: string
      }
  )

/** A check that runs one other on what its value holds. */
export type Wrapper = Extract<Check, { readonly check: Check }>

/** Rewrites a mapping's routes once they are all known, so that none has its kind of point. May throw `Faulty`. */
export type Finish = (routes: ReadonlyArray<Route>, sides: Partial<Ends> & Beside) => ReadonlyArray<Route>

export interface Beside {
  /** Routes that are not the mapping's own, and whose keys `P.rest` leaves out all the same. */
  readonly beside?: ReadonlyArray<Route>
}

/** Where a fragment reads and writes in the mapping that includes it. */
export interface Placement {
  readonly from: Pattern
  readonly to: Pattern
  readonly prefix: string
}

/** What a route that reads `P.rest` carries with it, also into another mapping. */
export interface Rest {
  /** The plan that has the route, as a fragment beside some routes of another mapping. */
  readonly planBeside: (plan: Plan, routes: ReadonlyArray<Route>, placement: Placement) => Plan
  /** The route runs that plan as a whole. */
  readonly isInside?: boolean
}

/** A place to read from, relative to a mapping's decoded source. One with `finish` is in a draft, and never in a plan. */
export type Point = { readonly finish?: Finish } & PlainPoint

type PlainPoint =
  /** The empty path is the whole source. */
  | { readonly kind: 'path'; readonly path: Pattern }
  /** Reads nothing, and gives an absent value. */
  | { readonly kind: 'none' }
  | Optic
  | { readonly kind: 'method' | 'setter'; readonly name: string }
  /** Absent if none has a value. */
  | { readonly kind: 'firstOf'; readonly points: ReadonlyArray<Point> }
  /** An object made of other points: an included fragment's view of the source. */
  | { readonly kind: 'pick'; readonly fields: ReadonlyArray<readonly [string, Point]> }
  /** `inner`, read from the value of `outer`. */
  | { readonly kind: 'within'; readonly outer: Point; readonly inner: Point }
  | Derived

/** A user's optic, of either API of monocle-ts. Resolving puts a path in the place of one that is a path. */
export interface Optic {
  readonly kind: 'optic'
  readonly get: (whole: unknown) => unknown
  readonly set: (value: unknown, whole: unknown) => unknown
  /** A Traversal: `get` gives a list, which `set` does not take. */
  readonly many?: boolean
  /** A Lens or an Iso: it always finds its value. */
  readonly isTotal?: boolean
  /** Its last act is to read a property, so no function sees the value that it gives. */
  readonly endsInProp?: boolean
  /** For a Traversal: how many of the optics at its end, such as `filter`, test a focus in `whole` and go no deeper. */
  readonly countTests?: (whole: unknown) => number
  /** For a Traversal: runs it, with `see` as the very function that it hands each focus to. */
  readonly visit?: (whole: unknown, see: () => void) => void
}

/** A value that several routes share. It is worked out once in a run, and only if a route reads it. */
export interface Derived extends Flow {
  readonly kind: 'derived'
  /** Where its fields land in the target, for errors; absent if it is a changed source, not a part of the target. */
  readonly lands?: Pattern
}

/** A place to write to. An optic or a setter does not say which field it fills. */
export type Sink = Extract<Point, { readonly kind: 'path' | 'optic' | 'method' | 'setter' }>

export type Condition =
  /** With `takesParts`, a value that a patch leaves out is tested as an absent one. */
  | {
      readonly kind: 'when'
      readonly takesParts?: boolean
      readonly test: (source: unknown, context: unknown, run?: object) => unknown
      /** The only parts of the source that the test reads, where that is known. */
      readonly reads?: ReadonlyArray<Pattern> | undefined
      readonly source: Point
    }
  | { readonly kind: 'group'; readonly names: ReadonlyArray<string> }
  /** The value at a point is neither absent nor null. */
  | { readonly kind: 'present'; readonly source: Point }

/** Checks that run when all their conditions hold. */
export interface Guarded {
  readonly checks: ReadonlyArray<Check>
  readonly conditions: ReadonlyArray<Condition>
  /** What its scoped check points see as the source: the whole source, or a fragment's view of it. */
  readonly source: Point
}

export interface Flow extends Guarded {
  readonly from: Point
}

export interface Route extends Flow {
  readonly to: Sink
  readonly origin: 'explicit' | 'included' | 'discovered'
  /** Its target was written as an optic, so the compiler has not asked for the target's other fields. */
  readonly byOptic?: boolean
  /** A constant and an ignored field read `none`; a computed field reads its `source`. */
  readonly role: 'route' | 'constant' | 'compute' | 'ignore'
  /** The keys of its target path that are indexes in a list, though no codec says so. The last key is 0, and so on back. */
  readonly indexesFromEnd?: ReadonlyArray<number>
  readonly rest?: Rest
}

export interface Ends {
  readonly source: Shape
  readonly target: Shape
}

export interface Limits {
  readonly depth: number
  readonly errors: number
}

/** What `configure` sets, apart from `only` and `except`, which make a plan of their own. */
export interface Settings {
  readonly context?: unknown
  readonly groups?: ReadonlyArray<string>
  readonly maxDepth?: number
  readonly cycles?: 'error' | 'preserve'
  readonly limits?: Partial<Limits>
  readonly compile?: boolean
}

interface Resolved extends Ends {
  /** Its own faults, not those of the mappings inside it. */
  readonly faults: ReadonlyArray<MappingError>
}

export interface RoutesPlan extends Resolved {
  readonly kind: 'routes'
  /** The routes that won their fields. Those to one field stand in the order in which they are tried. */
  readonly routes: ReadonlyArray<Route>
  readonly before: ReadonlyArray<Guarded>
  readonly after: ReadonlyArray<Guarded>
  readonly strict: boolean
  /** The side that has no codec, if one has none. Its shape is then inferred from the routes. */
  readonly open?: 'source' | 'target'
  /** Neither side has a codec, as a file may have it. `open` is then `'source'`. */
  readonly isBare?: boolean
  /** If a route reads `P.rest`: resolves the plan again, beside some routes that read its source. */
  readonly resolveBeside?: (routes: ReadonlyArray<Route>) => RoutesPlan
}

export type Plan =
  | RoutesPlan
  | (Resolved &
      (
        | { readonly kind: 'compose'; readonly first: Plan; readonly second: Plan }
        /** `fallback` takes every input whose tag names no case. */
        | {
            readonly kind: 'match'
            readonly tag: Path
            readonly cases: ReadonlyMap<string, Plan>
            readonly fallback?: Plan | undefined
          }
        | { readonly kind: 'firstOf'; readonly options: ReadonlyArray<Plan> }
        /** `lower` runs `inner` in a way of its own, as `M.partial` does. It is the engine's `PlanLowerer`. */
        | { readonly kind: 'configured'; readonly inner: Plan; readonly settings: Settings; readonly lower?: unknown }
      ))

/** A mapping before anything has been worked out. Neither function throws, and both remember their result. */
export interface Definition {
  readonly plan: () => Plan
  /** The two shapes, where possible without resolving: a recursive mapping asks for them while it resolves. */
  readonly ends: () => Ends
  /** Made by `M.lazy`: asking for its plan while another resolves may come too early. */
  readonly lazy?: boolean
  /** For a configured mapping: the same without its settings, which owns every cache. */
  readonly base?: Definition
  readonly settings?: Settings
  /** For the result of `M.partial`: the mapping that it translates patches for. */
  readonly patchOf?: Definition
  /** For a mapping that a wing runs: makes the mapping value, so that `configure` gives one of the same kind. */
  readonly finish?: (definition: Definition) => object
}
