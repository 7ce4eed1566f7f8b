// A law as a test.
import { expect, it } from 'vitest'
import { judgeOf, mappingAt } from './judge.js'

export { accepted } from './judge.js'

// Every law sees the same mappings, so at the usual size each is built and compiled once.
const kept = []
const keptMappingAt = (index) => (index < 1000 ? (kept[index] ??= mappingAt(index)) : mappingAt(index))

/** Declares a law. It takes what `judgeOf` does. */
export const law = (name, terms, check) =>
  it(name, () => {
    const judge = judgeOf(name, terms, check)
    for (let index = 0; !judge.isDone(); index++) judge.hear(keptMappingAt(index))
    const { summary, holds, reasons } = judge.verdict()
    if (process.env.COUNTS) console.log(summary)
    if (!holds) expect.fail([summary, ...reasons].join('\n\n'))
  })
