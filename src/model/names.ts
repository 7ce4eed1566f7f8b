/** The form in which `auto` compares names. The type `Fold` states the same rule. */
export const fold = (name: string): string => name.replace(/[-_ ]/g, '').toLowerCase()

export const upperFirst = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1)

/** Edits between two texts, where swapping two neighbours is one edit. */
export const distance = (a: string, b: string): number => {
  let older: ReadonlyArray<number> = []
  let last = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] : undefined
      const change = Number(last[j - 1]) - Number(a[i - 1] === b[j - 1])
      row.push(1 + Math.min(Number(last[j]), Number(row[j - 1]), change, swap ?? Infinity))
    }
    older = last
    last = row
  }
  return Number(last[b.length])
}

/** The known name that `name` is most likely a slip for. */
const nearest = (name: string, known: Iterable<string>): string | undefined => {
  const typed = fold(name).slice(0, 64)
  let best: string | undefined
  let least = Math.max(2, typed.length / 2)
  for (const candidate of known) {
    const edits = distance(typed, fold(candidate).slice(0, 64))
    if (edits < least) [best, least] = [candidate, edits]
  }
  return best
}

/** The end of a message about a name that is not known: its nearest name, or else the first few known ones. */
export const suggest = (name: string, known: ReadonlyArray<string>): string => {
  const near = nearest(name, known)
  if (near !== undefined) return `; did you mean ${JSON.stringify(near)}?`
  const listed = known.slice(0, 12).map((key) => JSON.stringify(key))
  return known.length === 0 ? '' : `; choose from ${listed.join(', ')}${known.length > 12 ? ', ...' : ''}`
}
