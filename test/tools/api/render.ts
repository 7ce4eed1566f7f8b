// The two files that are generated from the public surface.
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { REFERENCE, root } from '../../docs/pages.js'
import { aliasOf, titleOf } from '../manifest.js'
import type { Entry, Module, Surface } from './surface.js'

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

const MAX_LINES = 10

/** The signature if it is short and names no type that a reader cannot look up; otherwise the ways to call it. */
const signatureOf = async ({ text, calls }: Entry, name: string, hidden: ReadonlySet<string>): Promise<string> => {
  const shown = (await tidy(text, 'typescript')).trim()
  const types = shown.replace(/'[^']*'|\w+\.\w+/g, '').match(/\b[A-Z]\w+/g) ?? []
  const isReadable = !shown.includes("'~") && !types.some((type) => hidden.has(type))
  if (isReadable && shown.split('\n').length <= MAX_LINES) return fenced(shown)
  const forms = calls.map((call) => code(name + call))
  return forms.length > 3 ? `From ${forms[0]} to ${forms.at(-1)}` : forms.join(', ')
}

const sectionOf = async ({ name, entries }: Module, hidden: ReadonlySet<string>): Promise<Array<string>> => {
  const alias = aliasOf(name)
  const describe = async (entry: Entry): Promise<Array<string>> => [
    `### \`${alias}.${entry.name}\`${entry.isValue ? '' : ' (type)'}`,
    await signatureOf(entry, `${alias}.${entry.name}`, hidden),
    entry.summary,
    entry.members.map((member) => `- ${code(member.name)}: ${member.summary.replaceAll('\n', ' ')}`).join('\n'),
    ...entry.examples.map((example) => fenced(example)),
  ]
  const ordered = [...entries.filter(({ isValue }) => isValue), ...entries.filter(({ isValue }) => !isValue)]
  return [
    `## ${titleOf(name)}`,
    fenced(`import * as ${alias} from '${name}'`),
    ...(await Promise.all(ordered.map(describe))).flat(),
  ]
}

const referenceOf = async ({ modules, referred }: Surface): Promise<string> => {
  const described = modules.filter(({ entries }) => entries.length > 0)
  const exported = new Set(modules.flatMap(({ entries }) => entries.map(({ name }) => name)))
  const hidden = new Set(referred.map(({ name }) => name).filter((name) => !exported.has(name)))
  return tidy(
    [
      '# API reference',
      '`npm run api` generates this page from the doc comments. A signature is shown where it is short and made of ' +
        `public types; [the snapshot of the surface](../${SNAPSHOT}) has them all.`,
      described.map(({ name }) => `[${titleOf(name)}](#${titleOf(name).toLowerCase()})`).join(' · '),
      ...modules
        .filter(({ namespaces }) => namespaces.length > 0)
        .map(
          ({ name, namespaces }) =>
            `${code(name)} itself exports these as namespaces: ${namespaces.map(code).join(', ')}.`,
        ),
      ...(await Promise.all(described.map((module) => sectionOf(module, hidden)))).flat(),
    ].join('\n\n'),
    'markdown',
  )
}

/** Each file's text, by its path from the top of the repository. */
export const render = async (surface: Surface): Promise<Record<string, string>> => ({
  [REFERENCE]: await referenceOf(surface),
  [SNAPSHOT]: await snapshotOf(surface),
})
