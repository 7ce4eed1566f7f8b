// Cuts a text into the pieces of a pattern.

export interface Piece {
  /** A regular expression with no groups of its own. */
  readonly syntax: string
  /** Its text is wanted. */
  readonly isKept: boolean
}

/** As `RegExp.exec` gives them: the whole text, and then that of each piece that is kept. */
export type Match = ReadonlyArray<string | undefined>

export type Matcher = (text: string) => Match | null

/** Fast, but its time can double with each piece whose length varies. */
export const byRegExp = (pieces: ReadonlyArray<Piece>): Matcher => {
  const source = pieces.map(({ syntax, isKept }) => (isKept ? `(${syntax})` : syntax)).join('')
  const whole = new RegExp(`^${source}$`, 'iu')
  return (text) => whole.exec(text)
}

/** Gives the texts that a piece can be at the start of another, the one that a regular expression prefers first. */
const startsBy = ({ syntax }: Piece): ((text: string) => ReadonlyArray<string>) => {
  const preferred = new RegExp(`^(?:${syntax})`, 'iu')
  const exactly = new RegExp(`^(?:${syntax})$`, 'iu')
  // Only a count lets a text outgrow its syntax, and `\d{1,9}` does so the most.
  const longest = syntax.length + 2
  return (text) => {
    const [first] = preferred.exec(text) ?? []
    if (first === undefined) return []
    const starts = Array.from({ length: longest + 1 }, (_, less) => text.slice(0, longest - less))
    return [...new Set([first, ...starts.filter((start) => exactly.test(start))])]
  }
}

/** Tries each piece at each place at most once, however many there are. */
export const byPieces = (pieces: ReadonlyArray<Piece>): Matcher => {
  const steps = pieces.map((piece) => ({ isKept: piece.isKept, startsOf: startsBy(piece) }))
  return (text) => {
    const tried = steps.map(() => new Set<number>())
    const from = (index: number, at: number): ReadonlyArray<string> | null => {
      const step = steps[index]
      if (!step) return at === text.length ? [] : null
      if (tried[index]?.has(at)) return null
      tried[index]?.add(at)
      for (const start of step.startsOf(text.slice(at))) {
        const later = from(index + 1, at + start.length)
        if (later) return step.isKept ? [start, ...later] : later
      }
      return null
    }
    const kept = from(0, 0)
    return kept && [text, ...kept]
  }
}
