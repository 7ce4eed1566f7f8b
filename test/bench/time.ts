// The timed side of a measurement. `rounds.ts` starts this process, and tells it when to run.

/** Results escape through here and die young. Keeping them would time the garbage collector. */
export let sink

const batch = (run, inputs, calls) => {
  const start = process.hrtime.bigint()
  for (let i = 0; i < calls; i++) sink = run(inputs[i % inputs.length])
  return Number(process.hrtime.bigint() - start)
}

/** Warms up for 400 ms, then times a batch of about 10 ms at each turn. At the end it sends what `more` measures. */
export const offer = (run, inputs, more = () => ({})) => {
  let calls = 1
  for (let spent = 0; spent < 4e8;) {
    const took = batch(run, inputs, calls)
    spent += took
    calls = Math.max(1, Math.min(calls * 2, Math.round((calls * 1e7) / took)))
  }
  process.on('message', (order) => process.send(order === 'batch' ? batch(run, inputs, calls) / calls : more()))
  process.send('ready')
}
