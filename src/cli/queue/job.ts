// What goes over the queue. It is plain data, and whoever takes it checks it first.
import * as t from 'io-ts'
import { FLAGS, type Flags } from '../flags.js'

const choiceOf = <C extends string>(choices: ReadonlyArray<C>): t.Type<C> =>
  t.keyof(Object.fromEntries(choices.map((choice) => [choice, null]))) as t.Mixed

/** The flags that bear on what a chunk becomes. `--env` is not among them: a worker has its own. */
export const JobFlags = t.exact(
  t.partial({
    to: choiceOf(FLAGS.to.choices),
    blank: choiceOf(FLAGS.blank.choices),
    mapping: t.string,
    context: t.string,
    groups: t.string,
    rejects: t.string,
    'keep-formulas': t.literal(true),
    'xml-root': t.string,
    'xml-row': t.string,
  }),
) satisfies t.Decoder<unknown, Flags>

export const Task = t.strict({
  /** The release of routelens that sent it. Another might not give the same bytes. */
  version: t.string,
  /** The mapping file, among `files`. */
  file: t.string,
  /** The bytes of each file of the mapping, in Base64, by its path where the run is. */
  files: t.record(t.string, t.string),
  flags: JobFlags,
})

const Table = t.strict({
  dialect: t.strict({ delimiter: t.string, isSpaced: t.boolean }),
  keys: t.readonlyArray(t.union([t.string, t.null])),
  header: t.union([t.string, t.null]),
})

export const Job = t.strict({
  task: Task,
  chunk: t.strict({
    file: t.string,
    table: t.union([Table, t.null]),
    text: t.string,
    starts: t.readonlyArray(t.number),
    ends: t.readonlyArray(t.number),
    lines: t.readonlyArray(t.number),
  }),
})

export const JobResult = t.strict({ output: t.string, rejects: t.string, mapped: t.number, rejected: t.number })

export type Task = t.TypeOf<typeof Task>
export type Job = t.TypeOf<typeof Job>
