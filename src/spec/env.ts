// The things that a file can name.
import { isRecord } from '../model/access.js'
import { misused } from '../model/error.js'
import { checkOptions } from '../model/options.js'

export const TABLES = ['codecs', 'checkPoints', 'mappings', 'sources', 'functions', 'formats'] as const

export type Names = Readonly<Record<(typeof TABLES)[number], ReadonlyMap<string, unknown>>>

/** Only own keys are names, so that no file reaches `constructor` or `toString`. Throws `Faulty` for a malformed `env`. */
export const namesIn = (env: unknown): Names => {
  const given = new Map(Object.entries(checkOptions(env, TABLES)))
  const table = (name: keyof Names): ReadonlyMap<string, unknown> => {
    const entries = given.get(name) ?? {}
    const isTable = isRecord(entries) && !(entries instanceof Map)
    return new Map(Object.entries(isTable ? entries : misused(`an object as env.${name}`, entries)))
  }
  return {
    codecs: table('codecs'),
    checkPoints: table('checkPoints'),
    mappings: table('mappings'),
    sources: table('sources'),
    functions: table('functions'),
    formats: table('formats'),
  }
}
