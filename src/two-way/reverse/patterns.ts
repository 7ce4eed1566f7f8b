// Texts that a regular expression may match. They are guesses: whoever takes one puts it to the expression itself.
import { tried } from '../../model/shape/probe/trial.js'

/** The start of a group, an escape, a class or any other character; and then how often it must come. */
const TOKEN =
  /(\((?:\?(?:<?[=!]|<\w+>|:))?|\\[pPu]\{[^}]*\}|\\u\w{4}|\\.|\[(?:\\.|[^\]])*\]|.)(?:(?:\{(\d+)[^}]*\}|([*+?]))\??)?/gsu

/** Each leads with another kind of character, so that a class gives one of each kind that it has. */
const ALPHABETS = ['Aa1 ', 'aA1 ', ' 0Aa']

const PRINTABLE = /* @__PURE__ */ Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at))

const characterFor = (atom: string, flags: string, alphabet: string): string => {
  const pattern = tried(() => new RegExp(`^${atom}$`, flags.replace(/[gym]/g, '')))
  // An anchor matches no character, and so stands for none.
  return [...alphabet, ...PRINTABLE, atom].find((one) => pattern?.test(one)) ?? ''
}

interface Group {
  text: string
  /** The rest of it adds nothing: it only looks around, or its first alternative has ended. */
  readonly isOver?: boolean
}

const textFor = (source: string, flags: string, alphabet: string, takesLast: boolean): string => {
  const outer: Array<Group> = []
  let group: Group = { text: '' }
  for (const [, atom = '', least, sign] of source.matchAll(TOKEN)) {
    if (atom.startsWith('(')) {
      outer.push(group)
      group = { text: '', isOver: /[=!]$/.test(atom) }
    } else if (atom === '|') {
      group = takesLast ? { ...group, text: '' } : { ...group, isOver: true }
    } else {
      const part = atom === ')' ? group.text : characterFor(atom, flags, alphabet)
      if (atom === ')') group = outer.pop() ?? group
      const times = least === undefined ? 1 + Number(sign === '+' || sign === '*') : Math.max(1, Number(least))
      if (!group.isOver && part.length * times < 1000) group.text += part.repeat(times)
    }
  }
  return group.text
}

/** They take the first of all alternatives, or the last. */
export const textsLike = (source: string, flags: string): ReadonlyArray<string> =>
  [false, true].flatMap((takesLast) => ALPHABETS.map((alphabet) => textFor(source, flags, alphabet, takesLast)))
