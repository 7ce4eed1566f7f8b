// One contender on one row, in a process of its own. A row is a file of `rows/` that exports:
//
//   about        a few words for the table
//   target       the most that routelens may take, relative to hand-written
//   inputs       () => some separate copies of a good input
//   bad          () => an input that every contender must refuse
//   contenders   { hand, routelens, zod, ... }, each () => (input) => its usual kind of result, or a promise of that
//   relativeTo   optional: the contender that times are relative to, if not `hand`. Its result is not compared.
//   warmUp       optional: nanoseconds of warming up for each contender, for code that V8 takes long to optimise
import assert from 'node:assert/strict'
import { offer } from './time.js'

const [row, name] = process.argv.slice(2)
const { inputs, bad, contenders, relativeTo, warmUp } = await import(`./rows/${row}.js`)

const read = (result) => {
  if ('_tag' in result) return { ok: result._tag === 'Right', value: result.right }
  return 'success' in result ? { ok: result.success, value: result.data } : result
}

const run = contenders[name]()
if (name !== relativeTo) {
  const expected = await contenders.hand()(inputs()[0])
  assert.equal(expected.ok, true)
  assert.deepEqual(read(await run(inputs()[0])).value, expected.value)
  // A mapper of its own, so that the one that is timed has met only good input.
  assert.equal(read(await contenders[name]()(bad())).ok, false)
}
await offer(run, inputs(), undefined, warmUp)
