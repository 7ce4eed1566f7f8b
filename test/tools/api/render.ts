// The two files that are generated from the public surface.
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { IMPORTS } from '../../docs/comments.js'
import { REFERENCE, root } from '../../docs/pages.js'
import { aliasOf, titleOf } from '../manifest.js'
import { readerOf } from './signature.js'
import type { Comment, Entry, Module, Surface } from './surface.js'

export const SNAPSHOT = 'test/tools/api/surface.txt'

const tidy = async (text: string, parser: string): Promise<string> =>
  format(text, { ...(await resolveConfig(join(root, REFERENCE))), parser })

const snapshotOf = ({ modules, referred }: Surface): Promise<string> =>
  tidy(
    [
      '// The public surface. `npm run api` writes this file, and a test fails when it is stale.',
      ...modules.flatMap(({ name, entries, namespaces }) => [
        `\n// ${name}\n`,
        ...namespaces.map((namespace) => `namespace ${namespace} {}`),
        ...entries.map(({ text }) => text),
      ]),
      '\n// Referred to by the above, and not exported\n',
      ...referred.map(({ text }) => text),
    ].join('\n'),
    'typescript',
  )

const code = (text: string): string => `\`${text}\``
const fenced = (text: string): string => `\`\`\`ts\n${text}\n\`\`\``

/** More overloads than this are one for each number of check points, and the first few tell the rest. */
const MAX_OVERLOADS = 4

/** What the reference shows of an export's type, and the types in that which a reader cannot look up. */
export interface Shown {
  readonly signatures: ReadonlyArray<string>
  readonly unknown: ReadonlyArray<string>
}

/** Gives the plain signatures of an export of this surface. */
export const showing = ({ modules, referred }: Surface): ((entry: Entry) => Promise<Shown>) => {
  const reader = readerOf(referred)
  const exported = new Set(modules.flatMap(({ entries }) => entries.map(({ name }) => name)))
  const hidden = new Set(referred.map(({ name }) => name).filter((name) => !exported.has(name)))

  const textsOf = ({ name, text, overloads }: Entry): Array<string> => {
    if (overloads.length > 0) return overloads.map((overload) => reader.ofFunction(name, overload.text))
    return [text.startsWith('type ') ? text : reader.ofDeclaration(text)]
  }

  return async (entry) => {
    const signatures = await Promise.all(textsOf(entry).map(async (text) => (await tidy(text, 'typescript')).trim()))
    const types = signatures.flatMap((text) => text.replace(/'[^']*'|\w+\.\w+/g, '').match(/\b[A-Z]\w+/g) ?? [])
    const own = new Set(entry.overloads.flatMap(({ typeParameters }) => typeParameters))
    return { signatures, unknown: [...new Set(types.filter((type) => hidden.has(type) && !own.has(type)))] }
  }
}

const commentOf = ({ summary, examples }: Comment): Array<string> => [summary, ...examples.map(fenced)]

const valueOf = (entry: Entry, alias: string, { signatures }: Shown): Array<string> => {
  const calls = signatures.map((signature) => signature.replace(/^(function|const) /, `${alias}.`))
  if (calls.length > MAX_OVERLOADS) {
    return [fenced([...calls.slice(0, 3), '// and so on, for more check points'].join('\n')), ...commentOf(entry)]
  }
  if (calls.length === 1) return [...calls.map(fenced), ...commentOf(entry)]
  if (!entry.text.startsWith('function ')) return [fenced(calls.join('\n')), ...commentOf(entry)]
  // A declared function has no comment but those of its overloads.
  return entry.overloads.flatMap((overload, index) => [fenced(calls[index] ?? ''), ...commentOf(overload)])
}

/** A type is shown if it has members to read, or is a plain alias. What the compiler works out is told in words. */
const typeOf = (entry: Entry, { signatures: [text = ''], unknown }: Shown): Array<string> => [
  unknown.length > 0 || /\{\}$|\binfer\b| extends .* \?|^ +[?<]/m.test(text) ? '' : fenced(text),
  ...commentOf(entry),
  entry.members.map((member) => `- ${code(member.name)}: ${member.summary.replaceAll('\n', ' ')}`).join('\n'),
]

const sectionOf = async ({ name, entries }: Module, show: (entry: Entry) => Promise<Shown>): Promise<Array<string>> => {
  const alias = aliasOf(name)
  const describe = async (entry: Entry): Promise<Array<string>> =>
    entry.isValue
      ? [`### \`${alias}.${entry.name}\``, ...valueOf(entry, alias, await show(entry))]
      : [`### \`${alias}.${entry.name}\` (type)`, ...typeOf(entry, await show(entry))]
  const ordered = [...entries.filter(({ isValue }) => isValue), ...entries.filter(({ isValue }) => !isValue)]
  return [
    `## ${titleOf(name)}`,
    fenced(`import * as ${alias} from '${name}'`),
    ...(await Promise.all(ordered.map(describe))).flat(),
  ]
}

const HOW_TO_READ = [
  'Every export, with its signature, the comment that your editor shows, and an example. `npm run api` generates ' +
    'this page from the source. [The glossary](glossary.md) defines the words.',
  'The signatures are simplified: they leave out the type parameters that only steer inference, so the compiler ' +
    `checks more than they show. [The snapshot of the surface](../${SNAPSHOT}) has the exact ones. \`S\` is a source ` +
    'type and `T` a target type. `Mapping<never, T>` is any mapping that gives a `T`.',
  'Each example runs as a test, and `// =>` shows its result. It uses each module under the name in its section, ' +
    'and these imports:',
  fenced(IMPORTS.join('\n')),
]

const referenceOf = async (surface: Surface): Promise<string> => {
  const { modules } = surface
  const described = modules.filter(({ entries }) => entries.length > 0)
  const show = showing(surface)
  const page = [
    '# API reference',
    described.map(({ name }) => `[${titleOf(name)}](#${titleOf(name).toLowerCase()})`).join(' · '),
    ...HOW_TO_READ,
    ...modules
      .filter(({ namespaces }) => namespaces.length > 0)
      .map(
        ({ name, namespaces }) =>
          `${code(name)} itself exports these as namespaces: ${namespaces.map(code).join(', ')}. ` +
          'Importing them from there [makes a bundle larger](mappings.md#imports).',
      ),
    ...(await Promise.all(described.map((module) => sectionOf(module, show)))).flat(),
  ]
  return tidy(page.join('\n\n'), 'markdown')
}

/** Each file's text, by its path from the top of the repository. */
export const render = async (surface: Surface): Promise<Record<string, string>> => ({
  [REFERENCE]: await referenceOf(surface),
  [SNAPSHOT]: await snapshotOf(surface),
})
