// Every flag of every command, and the reading of a command line.
import { parseArgs } from 'node:util'
import { suggest } from '../model/names.js'
import { quoted, stop } from './stop.js'

export interface Flag {
  readonly about: string
  readonly short?: string
  /** What the help calls its value. A flag with neither this nor `choices` is a switch. */
  readonly value?: string
  readonly choices?: ReadonlyArray<string>
}

export const FLAGS = {
  output: { short: 'o', value: 'FILE', about: 'write here, whole or not at all (default: standard output)' },
  from: {
    choices: ['csv', 'tsv', 'jsonl', 'json'],
    about: 'the format of the input (default: by its name or its start)',
  },
  to: { choices: ['jsonl', 'json', 'csv', 'tsv', 'xml'], about: 'the format of the output (default: by -o, or jsonl)' },
  rejects: { value: 'FILE', about: 'write rejected rows here as JSON Lines (default: errors to standard error)' },
  env: { value: 'MODULE', about: 'a JavaScript module with the check points and sources that mappings name' },
  mapping: { value: 'NAME', about: 'one of the named mappings in the file' },
  context: { value: 'JSON', about: 'the value of "context" in expressions' },
  groups: { value: 'A,B', about: 'the groups of routes to run' },
  encoding: { value: 'NAME', about: 'the encoding of the input, such as utf-8 or windows-1250' },
  delimiter: { value: 'CHARACTER', about: 'what stands between the cells of the input, or "tab"' },
  'header-line': { value: 'N', about: 'the line that has the header' },
  header: { value: 'A,B', about: 'the names of the columns, for input that has no header' },
  repeated: { choices: ['first', 'last'], about: 'which to read of two columns that have one name' },
  blank: { choices: ['text', 'absent', 'null'], about: 'what a blank cell is (default: text)' },
  'max-row-size': { value: 'N', about: 'the most characters in a row (default: 4194304)' },
  'keep-formulas': { about: "in CSV output, put no ' before text that a spreadsheet would run" },
  'xml-root': { value: 'NAME', about: 'the root element of XML output (default: rows)' },
  'xml-row': { value: 'NAME', about: 'the element of each row in XML output (default: row)' },
  queue: { value: 'URL', about: 'the Redis server that carries the work, as redis://host:port' },
  'queue-name': { value: 'NAME', about: 'keeps runs and workers apart from others on the server (default: routelens)' },
  as: { choices: ['table', 'markdown', 'mermaid', 'json-schema', 'typescript'], about: 'the form (default: table)' },
  side: { choices: ['source', 'target'], about: 'only this side, for json-schema and typescript' },
  quiet: { short: 'q', about: 'show no progress, summary or notes' },
  help: { short: 'h', about: 'show this' },
} as const satisfies Readonly<Record<string, Flag>>

export type FlagName = keyof typeof FLAGS

type ValueOf<F> = F extends { choices: ReadonlyArray<infer C> } ? C : F extends { value: string } ? string : true

export type Flags = { readonly [Name in FlagName]?: ValueOf<(typeof FLAGS)[Name]> }

export interface Call {
  readonly operands: ReadonlyArray<string>
  readonly flags: Flags
}

const takesValue = ({ value, choices }: Flag): boolean => value !== undefined || choices !== undefined

const valueOf = (name: FlagName, given: string | undefined, isInline = false): string | true => {
  const flag: Flag = FLAGS[name]
  if (!takesValue(flag)) return given === undefined || stop(`--${name} takes no value`)
  if (!given || (!isInline && /^-./.test(given))) return stop(`--${name} needs a value`)
  const { choices } = flag
  return !choices || choices.includes(given)
    ? given
    : stop(`--${name} is one of ${choices.join(', ')}, not ${quoted(given)}`)
}

export const parseCall = (args: ReadonlyArray<string>, allowed: ReadonlyArray<FlagName>): Call => {
  const options = Object.fromEntries(
    allowed.map((name) => {
      const flag: Flag = FLAGS[name]
      return [
        name,
        { type: takesValue(flag) ? 'string' : 'boolean', ...(flag.short && { short: flag.short }) } as const,
      ]
    }),
  )
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true })
  const flags: Record<string, string | true> = {}
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const known = allowed.map((name) => `--${name}`)
    const name =
      allowed.find((one) => one === token.name) ??
      stop(`there is no flag ${token.rawName}${suggest(token.name, known)}`)
    if (name in flags) stop(`--${name} is given twice`)
    flags[name] = valueOf(name, token.value, token.inlineValue)
  }
  return { operands: positionals, flags }
}

export const countIn = (flags: Flags, name: 'header-line' | 'max-row-size'): number | undefined => {
  const given = flags[name]
  if (given === undefined) return undefined
  return /^[1-9]\d{0,8}$/.test(given) ? Number(given) : stop(`--${name} is a whole number from 1, not ${quoted(given)}`)
}

export const listIn = (flags: Flags, name: 'header' | 'groups'): ReadonlyArray<string> | undefined =>
  flags[name]?.split(',').map((item) => item.trim())

export const helpOfFlag = (name: FlagName): string => {
  const { about, short, value, choices }: Flag = FLAGS[name]
  const call = [short && `-${short},`, `--${name}`, value ?? choices?.join('|')].filter(Boolean).join(' ')
  return `  ${call.length > 25 ? `${call}\n${' '.repeat(29)}` : call.padEnd(27)}${about}`
}
