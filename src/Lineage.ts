// What a mapping reads and what it fills, told from its definition alone.
import * as floor from './lineage/queries.js'
import type { Path } from './types/error.js'
import type { Route, TableOptions, TraceOptions } from './types/lineage.js'
import type { AnyMapping } from './types/mapping.js'
import type { Registry } from './types/registry.js'

export type { Condition, Route, TableOptions, TraceOptions } from './types/lineage.js'

/** Every route and hook of a mapping and of those inside it, as plain data. A faulty mapping has none. */
export const routes: (mapping: AnyMapping) => ReadonlyArray<Route> = floor.routes

/**
 * The source paths that a target field is made from. `[]` among them is an opaque function that sees the whole source.
 *
 * @example
 * Lineage.sourcesOf(toIssue, 'author.name') // [['user', 'login']]
 */
export const sourcesOf: (
  mapping: AnyMapping,
  targetPath: string | Path,
  options?: TraceOptions,
) => ReadonlyArray<Path> = floor.sourcesOf

/** The target paths that a source field may reach, those that an opaque function fills included. */
export const targetsOf: (
  mapping: AnyMapping,
  sourcePath: string | Path,
  options?: TraceOptions,
) => ReadonlyArray<Path> = floor.targetsOf

/** The source fields that are certain to reach no target field, function or condition. */
export const unread: (mapping: AnyMapping, options?: TraceOptions) => ReadonlyArray<Path> = floor.unread

/** The routes of a mapping as a table. For a registry, those of all its mappings, numbered as `Registry.mappings` lists them. */
export const toTable: (subject: AnyMapping | Registry, options?: TableOptions) => string = floor.toTable

/** The routes of a mapping as a Mermaid flowchart. An arrow is dotted where a route is opaque or conditional. */
export const toMermaid: (mapping: AnyMapping) => string = floor.toMermaid
