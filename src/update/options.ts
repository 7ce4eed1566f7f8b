// The options of `into`.
import { isRecord } from '../model/access.js'
import { misused } from '../model/error.js'
import { checkChoice, checkOptions } from '../model/options.js'

export interface ByKey {
  readonly by: ReadonlyArray<string>
  readonly others: 'keep' | 'drop'
}

export interface Policy {
  readonly nulls: 'write' | 'skip' | 'remove'
  readonly overwrite: 'always' | 'ifEmpty'
  readonly lists: 'replace' | 'append' | ByKey
  readonly stale: 'keep' | 'refuse'
}

export const DEFAULTS: Policy = { nulls: 'write', overwrite: 'always', lists: 'replace', stale: 'keep' }

const listsOf = (lists: unknown): Policy['lists'] => {
  if (!isRecord(lists)) return checkChoice(lists, 'lists, or { by },', ['replace', 'append']) ?? DEFAULTS.lists
  const options = checkOptions(lists, ['by', 'others'])
  const by = [options['by']].flat()
  if (by.length === 0 || !by.every((key) => typeof key === 'string'))
    return misused('a key or a list of keys as by', options['by'])
  return { by, others: checkChoice(options['others'], 'others', ['keep', 'drop']) ?? 'keep' }
}

/** Throws `Faulty`. */
export const policyOf = (given: unknown): Policy => {
  if (given === undefined) return DEFAULTS
  const { nulls, overwrite, lists, stale } = checkOptions(given, Object.keys(DEFAULTS))
  return {
    nulls: checkChoice(nulls, 'nulls', ['write', 'skip', 'remove']) ?? DEFAULTS.nulls,
    overwrite: checkChoice(overwrite, 'overwrite', ['always', 'ifEmpty']) ?? DEFAULTS.overwrite,
    lists: listsOf(lists),
    stale: checkChoice(stale, 'stale', ['keep', 'refuse']) ?? DEFAULTS.stale,
  }
}
