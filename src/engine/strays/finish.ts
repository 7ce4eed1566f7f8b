// The end of a run: its result is refused if a stray has got into it.
import type { Either } from '#fp-ts/Either'
import { isObject } from '../../model/access.js'
import { failed, right, type MappingError, type MappingErrors } from '../../model/error.js'
import type { Ends } from '../../model/plan.js'
import { FAIL, type Run, type Stray, type Strays } from '../run.js'
import { contentsOf, holdsEntry, wordsOf, type Contents } from './contents.js'

/** Words that any function may come up with. */
const COMMON = ['true', 'false', 'null', 'undefined']

/** Each word of some values, and each pair of neighbours. */
const phrasesIn = (...all: ReadonlyArray<Contents>): ReadonlySet<string> =>
  new Set(
    all.flatMap(({ texts }) =>
      texts.flatMap((words) => words.flatMap((word, at) => [word, `${word} ${words[at + 1]}`])),
    ),
  )

/**
 * Tells whether a result holds a copy of a stray: its very object; its key with its value, as an entry or side by side
 * in a text; or a word of its value. A field or a word that the rest of the input has as well is no sign.
 */
const copiesIn = (result: Contents, input: Contents, neighbours: Contents): ((stray: Stray) => boolean) => {
  const phrases = phrasesIn(result)
  const harmless = phrasesIn(input, neighbours, contentsOf(COMMON))
  return ({ key, value }) => {
    const [first] = wordsOf(isObject(value) ? Object.keys(value)[0] : value)
    const signs = [
      `${wordsOf(key).at(-1)} ${first}`,
      ...contentsOf(value)
        .texts.flat()
        .filter((word) => !harmless.has(word)),
    ]
    return (
      (isObject(value) && result.values.has(value)) ||
      holdsEntry(result.undeclared, key, value) ||
      (holdsEntry(result.declared, key, value) && !holdsEntry(input.declared, key, value)) ||
      signs.some((sign) => phrases.has(sign))
    )
  }
}

/** A stray that nothing has read can only be in a result as its getter. */
const straysIn = (result: unknown, input: unknown, strays: Strays, ends?: Ends): ReadonlyArray<Stray> => {
  const contents = contentsOf(result, ends?.target)
  const present = [...contents.getters].flatMap((getter) => strays.get(getter) ?? [])
  const read = [...strays.values()].filter(({ wasRead }) => wasRead)
  if (present.length > 0 || read.length === 0) return present
  const keys = new Set(read.map(({ key }) => key))
  const neighbours = contentsOf(read.map(({ holder }) => holder))
  return read.filter(copiesIn(contents, contentsOf(input, ends?.source, keys), neighbours))
}

/** One key is found again wherever its value is read again. */
const distinct = (errors: ReadonlyArray<MappingError>): ReadonlyArray<MappingError> => [
  ...new Map(errors.map((error) => [JSON.stringify([error.code, error.source]), error])).values(),
]

/** What a run gives, once its program has. It may throw, as the program may. `ends` are those of its mapping. */
export const finish = (result: unknown, run: Run, ends?: Ends): Either<MappingErrors, unknown> => {
  if (result === FAIL) return failed(run.errors)
  if (!run.strays) return right(result)
  const escaped = straysIn(result, run.input, run.strays, ends)
  for (const stray of escaped) stray.refuse(run)
  return escaped.length > 0 ? failed(distinct(run.errors)) : right(result)
}
