/** What a file, template or expression may hold. A later release may raise these, and never lowers one. */
export const LIMITS = {
  bytes: 2 * 1024 * 1024,
  /** Levels of a document, keys of a path, alternative paths, check points in a list, and mappings built on one another. */
  depth: 64,
  /** Each alias counts as all that it stands for. */
  values: 100_000,
  aliases: 1000,
  /** A mapping that is used twice counts twice. */
  routes: 10_000,
  mappings: 1000,
  files: 64,
  faults: 100,
  expressionLength: 4096,
  expressionNodes: 1000,
  /** For all the expressions and patterns of a run, beyond the free steps of each evaluation. */
  steps: 10_000_000,
  freeSteps: 1000,
} as const

export const TOO_DEEP = `is nested more than ${LIMITS.depth} levels deep`
export const TOO_MANY = `holds more than ${LIMITS.values} values`
