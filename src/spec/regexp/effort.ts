// How long a text JavaScript's own engine may be given, which is the fastest until it has to backtrack far.
import type { AST } from '@eslint-community/regexpp'
import { isAtom } from './syntax.js'

/** JavaScript tries this many ways in well under a millisecond. */
const MOST_WAYS = 100_000

/** An upper bound on the ways in which some alternatives can be tried on a text of this length. */
const waysThrough = (alternatives: ReadonlyArray<AST.Alternative>, length: number): number =>
  alternatives.reduce((sum, { elements }) => sum + elements.reduce((all, one) => all * waysOf(one, length), 1), 0)

const waysOf = (node: AST.Element, length: number): number => {
  if (isAtom(node)) return 1
  switch (node.type) {
    case 'Group':
    case 'CapturingGroup':
      return waysThrough(node.alternatives, length)
    case 'Assertion':
      return 'alternatives' in node ? waysThrough(node.alternatives, length) : 1
    case 'Backreference':
      return length + 1
    case 'Quantifier': {
      const laps = Math.min(node.max, node.min + length)
      const ways = waysOf(node.element, length)
      return ways === 1 ? laps + 1 : 2 * ways ** laps
    }
  }
}

const isAnchored = ({ elements: [first] }: AST.Alternative): boolean =>
  first?.type === 'Assertion' && first.kind === 'start'

/** The length of text up to which the worst case is harmless; negative if there is none. */
export const harmlessLength = ({ alternatives }: AST.Pattern, flags: string): number => {
  const startsOnce = !flags.includes('m') && alternatives.every(isAnchored)
  const effort = (length: number): number => waysThrough(alternatives, length) * (startsOnce ? 1 : length + 1)
  let harmless = -1
  for (let length = 8; length < 2 ** 30 && effort(length) <= MOST_WAYS; length = Math.ceil(length * 1.5)) {
    harmless = length
  }
  return harmless
}
