// What a mapping reads and what it fills, told from its definition alone.
import * as floor from './lineage/queries.js'
import type { Path } from './types/error.js'
import type { Route, TableOptions, TraceOptions } from './types/lineage.js'
import type { AnyMapping } from './types/mapping.js'
import type { Registry } from './types/registry.js'

export type { Condition, Route, TableOptions, TraceOptions } from './types/lineage.js'

/**
 * Every route, `M.before` and `M.after` of a mapping and of those inside it, as plain data. A faulty mapping has none.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', C.trim, 'name'), M.build)
 * Lineage.routes(toUser).map((route) => route.checkPoints) // => [['trim']]
 */
export const routes: (mapping: AnyMapping) => ReadonlyArray<Route> = floor.routes

/**
 * The source paths that a target field is made from. `[]` among them means that a function sees the whole source.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'user.name'), M.build)
 * Lineage.sourcesOf(toUser, 'user.name') // => [['login']]
 */
export const sourcesOf: (
  mapping: AnyMapping,
  targetPath: string | Path,
  options?: TraceOptions,
) => ReadonlyArray<Path> = floor.sourcesOf

/**
 * The target paths that a source field may reach, also through a function that sees the whole source.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'user.name'), M.build)
 * Lineage.targetsOf(toUser, 'login') // => [['user', 'name']]
 */
export const targetsOf: (
  mapping: AnyMapping,
  sourcePath: string | Path,
  options?: TraceOptions,
) => ReadonlyArray<Path> = floor.targetsOf

/**
 * The source fields that are certain to reach no target field, function or condition.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string, age: t.number })), M.route('login', 'name'), M.build)
 * Lineage.unread(toUser) // => [['age']]
 */
export const unread: (mapping: AnyMapping, options?: TraceOptions) => ReadonlyArray<Path> = floor.unread

/**
 * The routes of a mapping as a table. For a registry, those of all its mappings, numbered as `Registry.mappings` lists
 * them.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', C.trim, 'name'), M.build)
 * Lineage.toTable(toUser).split('\n')[2]?.split(/ +/) // => ['login', 'trim', 'name', 'explicit']
 */
export const toTable: (subject: AnyMapping | Registry, options?: TableOptions) => string = floor.toTable

/**
 * The routes of a mapping as a Mermaid flowchart. An arrow is dotted where a route has a condition, or passes through a
 * function or an optic whose workings cannot be seen.
 * @example
 * const toUser = pipe(M.from(t.type({ login: t.string })), M.route('login', 'name'), M.build)
 * Lineage.toMermaid(toUser).split('\n')[0] // => 'flowchart LR'
 */
export const toMermaid: (mapping: AnyMapping) => string = floor.toMermaid
