// What a plan is lowered to. The interpreter and the compiler both run this, and know nothing of plans or shapes.
import type { Either } from '#fp-ts/Either'
import { isObject } from '../model/access.js'
import {
  kindOf,
  mismatch,
  ownWork,
  Refusal,
  refuse,
  settled,
  type MappingErrors,
  type Problem,
  type Rule,
} from '../model/error.js'
import { problemsOf } from '../model/failure.js'
import type { Simple } from '../model/shape/shape.js'
import { reporter, type Call, type Op, type Site } from './run.js'

/** Turns a node into a function, in whichever engine is at work. */
export type Build = (node: Node) => Op

export type Test = Simple | ((value: unknown) => boolean)

/** Takes a value, never `FAIL`, to a value or `FAIL`. */
export type Node =
  | { readonly kind: 'chain'; readonly nodes: ReadonlyArray<Node> }
  | { readonly kind: 'give'; readonly value: unknown }
  | { readonly kind: 'branch'; readonly when: ReadonlyArray<Test>; readonly yes: Node; readonly no: Node }
  /** Runs the case that `index` gives for what `tag` makes of the value. With no such case, `other` gets the tag. */
  | {
      readonly kind: 'switch'
      readonly tag: Node
      readonly index: ReadonlyMap<unknown, number>
      readonly cases: ReadonlyArray<Node>
      readonly other: Node
    }
  /** Takes an array. Without `keep` it only checks, and gives the same array. */
  | { readonly kind: 'list'; readonly item: Node; readonly site: Site; readonly keep: boolean }
  /** The same for an object's own keys. `key` gives each its new name, or absence to leave it out. */
  | { readonly kind: 'record'; readonly key: Node; readonly item: Node; readonly site: Site; readonly keep: boolean }
  /** Runs `first`, then `rest` in a place that holds what `first` was given, for `site` to trace errors by. */
  | { readonly kind: 'remember'; readonly first: Node; readonly rest: Node; readonly site: Site }
  /** Calls a function that returns a value or a `Refusal`, or with `either` an `Either`. */
  | {
      readonly kind: 'apply'
      readonly fn: (value: never, context?: unknown, run?: object) => unknown
      readonly name: string
      readonly site: Site
      /** For the errors of a check point. */
      readonly rule?: Rule | undefined
      readonly either?: boolean
      readonly withContext?: boolean
    }
  /** Reads a value into slots, then works out a result from them. It fails if any part of the reading did. */
  | { readonly kind: 'block'; readonly slots: number; readonly read: Read; readonly result: Expr }
  /** Calls an operation that reports a fault, and so always fails. */
  | { readonly kind: 'fail'; readonly op: Op }
  /** Everything else, written once as a closure for both engines. */
  | { readonly kind: 'closure'; readonly make: (build: Build) => Op }

/**
 * Puts a value through `node` into `slot`. With `members`, that value is an object, null or absent, and they are read
 * from it in turn: absent if it is not there, `FAIL` if it failed. If one of them fails, `slot` becomes `FAIL`.
 */
export interface Read {
  readonly slot: number
  readonly node: Node
  readonly members?: ReadonlyArray<Member>
  /** `node` lets neither null nor absence through. */
  readonly isPresent?: boolean
  /** Run on the object before and after its members. `leave` may fail it. */
  readonly enter?: Op
  readonly leave?: Op
}

export interface Member extends Read {
  readonly key: string
  readonly site: Site
  /** May be read by `getX()`. */
  readonly isMember: boolean
}

/** Gives `FAIL` if a part that it needs does; every part is still worked out, for its errors. */
export type Expr =
  | { readonly kind: 'slot'; readonly slot: number }
  | { readonly kind: 'value'; readonly value: unknown }
  /** Puts `input` through `node`. With `scope`, the node runs in a place that holds that value as its source. */
  | {
      readonly kind: 'feed'
      readonly input: Expr
      readonly node: Node
      readonly scope?: { readonly value: Expr; readonly site: Site }
      /** If `input` has failed, this runs on what the block was given, for its errors alone. */
      readonly rescue?: Node
    }
  /** A new object. A field that is not `always` there is left out when absent. */
  | {
      readonly kind: 'make'
      readonly fields: ReadonlyArray<{ readonly key: string; readonly value: Expr; readonly always: boolean }>
    }
  | { readonly kind: 'all'; readonly items: ReadonlyArray<Expr> }
  | { readonly kind: 'if'; readonly test: Expr; readonly yes: Expr; readonly no: Expr }
  /** Fills slots in order, with `FAIL` too, and then gives `body`. */
  | {
      readonly kind: 'let'
      readonly bindings: ReadonlyArray<{ readonly slot: number; readonly value: Expr }>
      readonly body: Expr
    }
  /** Worked out at its first use and kept in `slot`. */
  | { readonly kind: 'once'; readonly slot: number; readonly value: Expr }

export type NodeOf<K extends Node['kind']> = Extract<Node, { readonly kind: K }>
export type ExprOf<K extends Expr['kind']> = Extract<Expr, { readonly kind: K }>

/** A whole run. It never throws. */
export type Entry = (input: unknown, call: Call) => Either<MappingErrors, unknown>

export const SAME: Node = { kind: 'chain', nodes: [] }
export const NO_VALUE: Expr = { kind: 'value', value: undefined }

export const chain = (...parts: ReadonlyArray<Node>): Node => {
  const nodes = parts.flatMap((node) => (node.kind === 'chain' ? node.nodes : node))
  return nodes.length > 1 ? { kind: 'chain', nodes } : (nodes[0] ?? SAME)
}

export const branch = (when: ReadonlyArray<Test>, yes: Node, no: Node): Node => {
  if (when.length === 0) return no
  if (yes === SAME && no.kind === 'branch' && no.yes === SAME) return { ...no, when: [...no.when, ...when] }
  return { kind: 'branch', when, yes, no }
}

/** Gives one value, whatever it takes. */
export const give = (value: unknown): Node => ({ kind: 'give', value })

export const closure = (make: (build: Build) => Op): Node => ({ kind: 'closure', make })

/** A node that is lowered and built when it first runs. `guard` wraps its function. */
export const lazily = (lower: () => Node, guard = (op: Op): Op => op): Node =>
  closure((build) => {
    let op: Op | undefined
    return (value, place, run) => {
      op ??= guard(build(ownWork(lower)))
      return op(value, place, run)
    }
  })

export const operation = (op: Op): Node => closure(() => op)

export const apply = (name: string, site: Site, fn: (value: never) => unknown): Node => ({
  kind: 'apply',
  name,
  site,
  fn,
})

export const feed = (input: Expr, node: Node): Expr => (node === SAME ? input : { kind: 'feed', input, node })

/** Gives the result of `first`. If there is one, `second` must pass the value that `first` was given, too. */
export const alsoChecking = (first: Node, second: Node): Node => {
  const given: Expr = { kind: 'slot', slot: 0 }
  const result: Expr = { kind: 'slot', slot: 1 }
  const ifSound = (test: Expr, yes: Expr): Expr => ({
    kind: 'if',
    test: { kind: 'all', items: [test] },
    yes,
    no: NO_VALUE,
  })
  const body = ifSound(result, ifSound(feed(given, second), result))
  const bindings = [{ slot: 1, value: feed(given, first) }]
  return { kind: 'block', slots: 2, read: { slot: 0, node: SAME }, result: { kind: 'let', bindings, body } }
}

/** Takes an object to one of its members, unchecked. */
export const fetchMember = (key: string, isMember: boolean, site: Site): Node => ({
  kind: 'block',
  slots: 2,
  read: { slot: 0, node: SAME, isPresent: true, members: [{ slot: 1, node: SAME, key, isMember, site }] },
  result: { kind: 'slot', slot: 1 },
})

/** Refuses every value as not what was expected. `isOfKind` tells a wrong value from a wrong kind of value. */
export const miss = (expected: string, site: Site, isOfKind?: (value: unknown) => boolean): Node => {
  const reported = reporter(site)
  // A kind of value always gets the same words, and a site mostly meets the same wrong kind again.
  let last: Problem | undefined
  const op: Op = (value, place, run) => {
    if (last?.received !== kindOf(value))
      last = mismatch(expected, value, isOfKind?.(value) ? 'invalid_value' : 'invalid_type')
    return reported(last as Problem, place, run)
  }
  return { kind: 'fail', op }
}

const refusalOf = (result: unknown): Refusal => {
  if (isObject(result) && result['_tag'] === 'Left') return new Refusal(...problemsOf(result['left']).slice(0, 10_000))
  settled(result)
  return refuse('a check point must return an Either; wrap a plain function in C.map', 'invalid_mapping')
}

/** What a user's check point returned, as a value or a `Refusal`. */
export const unwrap = (result: unknown): unknown =>
  isObject(result) && result['_tag'] === 'Right' ? settled(result['right']) : refusalOf(result)
