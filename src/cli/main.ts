// The command line -> an exit code. Each command loads only its own code.
import { suggest } from '../model/names.js'
import { helpOfFlag, parseCall, type Call, type FlagName } from './flags.js'
import { say, version, type Io } from './io.js'
import { EXIT, messageOfCrash, quoted, stop, Stop } from './stop.js'

interface Command {
  readonly usage: string
  readonly about: string
  readonly operands: readonly [least: number, most: number]
  readonly flags: ReadonlyArray<FlagName>
  readonly load: () => Promise<(call: Call, io: Io) => Promise<number>>
}

const READING = ['from', 'encoding', 'delimiter', 'header-line', 'header', 'repeated', 'max-row-size'] as const

const COMMANDS: Readonly<Record<string, Command>> = {
  run: {
    usage: 'run MAPPING [INPUT...]',
    about: 'Maps the rows of CSV, TSV, JSON Lines or JSON files, or of standard input.',
    operands: [1, Infinity],
    flags: [
      ...(['output', 'to', 'rejects', 'env', 'mapping', 'context', 'groups', ...READING, 'blank'] as const),
      ...(['keep-formulas', 'xml-root', 'xml-row', 'queue', 'queue-name', 'quiet'] as const),
    ],
    load: async () => (await import('./commands/run.js')).run,
  },
  check: {
    usage: 'check MAPPING...',
    about: 'Shows every fault of mapping files, and warns of likely slips.',
    operands: [1, Infinity],
    flags: ['env'],
    load: async () => (await import('./commands/check.js')).check,
  },
  explain: {
    usage: 'explain MAPPING',
    about: "Shows where each field comes from, or a mapping's types.",
    operands: [1, 1],
    flags: ['as', 'side', 'env', 'mapping'],
    load: async () => (await import('./commands/explain.js')).explain,
  },
  init: {
    usage: 'init SAMPLE',
    about: "Writes a starter mapping from a sample's columns and values.",
    operands: [1, 1],
    flags: ['output', ...READING],
    load: async () => (await import('./commands/init.js')).init,
  },
  worker: {
    usage: 'worker --queue URL',
    about: 'Maps the rows that "run --queue" sends, until it is interrupted.',
    operands: [0, 0],
    flags: ['queue', 'queue-name', 'env', 'quiet'],
    load: async () => (await import('./commands/worker.js')).worker,
  },
}

const OVERVIEW = [
  ...Object.values(COMMANDS).map(({ usage, about }) => `routelens ${usage.padEnd(24)}${about}`),
  '',
  '"routelens COMMAND --help" lists its flags, and "routelens --version" shows the version.',
  'The exit code is 0 if all went well, 1 if some rows were rejected, and 2 for a wrong call, mapping or file.',
].join('\n')

const helpOf = ({ usage, about, flags }: Command): string =>
  [`routelens ${usage}`, '', about, '', ...flags.map(helpOfFlag)].join('\n')

const dispatch = async ([name, ...args]: ReadonlyArray<string>, io: Io): Promise<number> => {
  const show = (text: string): number => {
    io.stdout.write(`${text}\n`)
    return EXIT.done
  }
  if (name === undefined) return stop(OVERVIEW)
  if (['--help', '-h', 'help'].includes(name)) return show(OVERVIEW)
  if (name === '--version') return show(version())
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined
  if (!command) return stop(`there is no command ${quoted(name)}${suggest(name, Object.keys(COMMANDS))}`)
  const call = parseCall(args, [...command.flags, 'help'])
  if (call.flags.help) return show(helpOf(command))
  const [least, most] = command.operands
  if (call.operands.length < least || call.operands.length > most) return stop(`usage: routelens ${command.usage}`)
  return (await command.load())(call, io)
}

export const main = async (args: ReadonlyArray<string>, io: Io): Promise<number> => {
  try {
    return await dispatch(args, io)
  } catch (cause) {
    say(io, cause instanceof Stop ? cause.message : messageOfCrash(cause))
    return EXIT.stopped
  }
}
