// Other ways to write a text, which a normaliser may have made it of.
import { once } from '../../model/memo.js'

export type Respelling = (text: string) => string

/** The letters that a change of case makes several of, as `ß` gives `SS`, by what they give. */
const ligatures = /* @__PURE__ */ once(() => {
  const letters = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code))
  const pairs = letters.flatMap((letter) =>
    [letter.toUpperCase(), letter.toLowerCase()].flatMap((long) => (long.length > 1 ? [[long, letter] as const] : [])),
  )
  const byText = new Map(pairs.reverse())
  return { byText, pattern: new RegExp([...byText.keys()].sort((a, b) => b.length - a.length).join('|'), 'g') }
})

/** A change of case may have taken a text past its greatest length. */
const shortened: Respelling = (text) =>
  text.replace(ligatures().pattern, (long) => ligatures().byText.get(long) ?? long)

const toUpper = (text: string): string => text.toUpperCase()

/** The nearest first. */
export const RESPELLINGS: ReadonlyArray<Respelling> = [
  (text: string): string => text.toLowerCase(),
  toUpper,
  (text: string): string => text.toLowerCase().replace(/^./u, toUpper),
  (text: string): string => text.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, toUpper),
  (text: string): string => text.replace(/^./u, (first) => first.toLowerCase()),
  (text: string): string => `${text} `,
  (text: string): string => ` ${text}`,
  (text: string): string => `${text}\t`,
  shortened,
]

/** Spaces at the end: each number of them that a column of fixed width may need, and then enough for any least length. */
export const paddings: () => ReadonlyArray<Respelling> = /* @__PURE__ */ once(() =>
  [...Array.from({ length: 254 }, (_, count) => count + 2), 1024, 16_384].map(
    (count) => (text) => text + ' '.repeat(count),
  ),
)
