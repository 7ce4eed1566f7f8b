// Names of several words, in each convention. The type `Spell` states the same rules.
import { fault, Faulty } from '../../model/error.js'
import { upperFirst } from '../../model/names.js'
import { checkChoice, checkOptions } from '../../model/options.js'

/**
 * A word ends at a separator, or where a capital follows a small letter or a digit. An acronym ends before the capital
 * of the next word (`HTTPServer`), but a lone `s` is its plural (`userIDs`). `Is` and `As` before another word are words
 * (`PDFIsValid`), unless they end `APIs`, `URIs` or `KPIs`.
 */
const BETWEEN_WORDS =
  /[-_ ]|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})(?!.s(?!\p{Ll}))|(?<=\p{Lu})(?<!AP|UR|KP)(?=[AI]s\p{Lu})/u

const wordsOf = (name: string): ReadonlyArray<string> =>
  name
    .split(BETWEEN_WORDS)
    .filter(Boolean)
    .map((word) => word.toLowerCase())

const JOINERS: Readonly<Record<string, (words: ReadonlyArray<string>) => string>> = {
  camel: (words) => words.map((word, index) => (index > 0 ? upperFirst(word) : word)).join(''),
  pascal: (words) => words.map(upperFirst).join(''),
  snake: (words) => words.join('_'),
  kebab: (words) => words.join('-'),
  constant: (words) => words.join('_').toUpperCase(),
}

/** What spells a name in a style. Throws `Faulty` for a style or an option that there is not. */
export const spellerOf = (style: string, options: unknown): ((name: string) => string) => {
  const join = Object.hasOwn(JOINERS, style) ? JOINERS[style] : undefined
  if (!join) throw new Faulty(fault(`a convention is one of ${Object.keys(JOINERS).join(', ')}`))
  const { leadingUnderscores } = checkOptions(options, ['leadingUnderscores'])
  const keeps = checkChoice(leadingUnderscores, 'leadingUnderscores', ['drop', 'keep']) === 'keep'
  return (name) => (keeps ? name.replace(/[^_].*/s, '') : '') + join(wordsOf(name))
}
