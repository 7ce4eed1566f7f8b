// The timed side of a measurement. `rounds.ts` starts this process, and tells it when to run.

/** Results escape through here and die young. Keeping them would time the garbage collector. */
export let sink

const batch = (run, inputs, calls) => {
  const start = process.hrtime.bigint()
  for (let i = 0; i < calls; i++) sink = run(inputs[i % inputs.length])
  return Number(process.hrtime.bigint() - start)
}

const awaitedBatch = async (run, inputs, calls) => {
  const start = process.hrtime.bigint()
  for (let i = 0; i < calls; i++) sink = await run(inputs[i % inputs.length])
  return Number(process.hrtime.bigint() - start)
}

const WARM_UP = 3e8
const BATCH = 3e6

const cpuTime = () => {
  const { user, system } = process.cpuUsage()
  return (user + system) * 1e3
}

/** Warms up, then times a short batch at each turn. At the end it sends what `more` measures. */
export const offer = async (run, inputs, more = () => ({}), warmUp = WARM_UP) => {
  const timed = run(inputs[0]) instanceof Promise ? awaitedBatch : batch
  let calls = 1
  // By the processor's time, so that a busy host does not cut the warming short.
  for (const end = cpuTime() + warmUp; cpuTime() < end;) {
    const took = await timed(run, inputs, calls)
    calls = Math.max(1, Math.min(calls * 2, Math.round((calls * BATCH) / took)))
  }
  process.on('message', async (order) =>
    process.send(order === 'batch' ? (await timed(run, inputs, calls)) / calls : more()),
  )
  process.send('ready')
}
