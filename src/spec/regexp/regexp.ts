// A regular expression from a file, matched so that it cannot hang a run.
import { RegExpParser } from '@eslint-community/regexpp'
import { once } from '../../model/memo.js'
import type { Meter } from '../budget.js'
import { countingMatcher } from './backtrack.js'
import { harmlessLength } from './effort.js'
import { linearMatcher } from './linear.js'

/** Tells whether a text holds a match. Throws `OUT_OF_STEPS`. */
export type Matcher = (text: string, meter: Meter) => boolean

/** Gives the answers that `pattern.test` would, by the fastest way that is safe. Its flags are `u` and any of `ims`. */
export const boundedMatcher = (pattern: RegExp): Matcher => {
  const { source } = pattern
  const flags = pattern.flags.replace('u', '')
  const tree = new RegExpParser().parsePattern(source, 0, source.length, { unicode: true })
  const harmless = harmlessLength(tree, flags)
  const linear = linearMatcher(tree, flags)
  const counting = once(() => countingMatcher(tree, flags))
  return (text, meter) => (text.length <= harmless ? pattern.test(text) : (linear(text) ?? counting()(text, meter)))
}
