// One contender on one workload, in a process of its own. It must give the hand-written answer before it is timed.
import assert from 'node:assert/strict'
import * as hand from './contenders/hand.js'
import { offer } from './time.js'
import { copiesOf, workloads } from './workloads.js'

const [name, workload] = process.argv.slice(2)
const contender = await import(`./contenders/${name}.js`)
const [job, input] = workloads[workload]
const inputs = copiesOf(input())
const result = contender[job](inputs[0])
const expected = hand[job](inputs[0])

if (expected.ok) assert.deepEqual(contender.valueOf(result), expected.value)
else assert.equal(contender.errorCount(result), contender.stopsAtFirstError ? 1 : expected.errors.length)

// Some libraries work their errors out only when asked for them.
const [run, { errorCount }] = [contender[job], contender]
offer(expected.ok ? run : (value) => errorCount(run(value)), inputs)
