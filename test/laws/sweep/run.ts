// Every law, for one seed and one engine.
import '../../support/seed.js'
import '../engines.test.js'
import '../forth.test.js'
import '../patch.test.js'
import '../way-back.test.js'
import { mappingAt } from '../judge.js'
import { laws } from './law.js'

const [wanted] = process.argv.slice(2)
const judges = laws.filter(({ name }) => new RegExp(wanted).test(name)).map(({ judge }) => judge)

const MOST_THROWN = 20
let thrown = 0

for (let index = 0; judges.some((judge) => !judge.isDone()); index++) {
  try {
    const made = mappingAt(index)
    for (const judge of judges) if (!judge.isDone()) judge.hear(made)
  } catch (cause) {
    // One slip in a table or an oracle should not hide what the other mappings find.
    console.log(`mapping ${index} threw ${cause.stack}\n`)
    process.exitCode = 1
    if (++thrown === MOST_THROWN) break
  }
}

for (const { summary, holds, reasons } of judges.map((judge) => judge.verdict())) {
  if (!holds) process.exitCode = 1
  if (!holds || process.env.COUNTS) console.log(`${[summary, ...reasons].join('\n\n')}\n`)
}
