// Stands in for ../law.ts in a sweep: a law is only noted, so that each mapping can go through all of them in turn.
import { judgeOf } from '../judge.js'

export { accepted } from '../judge.js'

export const laws = []

export const law = (name, terms, check) => laws.push({ name, judge: judgeOf(name, terms, check) })
