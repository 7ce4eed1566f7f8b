/** Results escape through here and die young. Keeping them would time the garbage collector. */
export let sink

const batch = (run, inputs, calls) => {
  const start = process.hrtime.bigint()
  for (let i = 0; i < calls; i++) sink = run(inputs[i % inputs.length])
  return Number(process.hrtime.bigint() - start)
}

/** Nanoseconds for one call: the fastest of 20 batches of about 10 ms, after 400 ms of warming up. */
export const timeOf = (run, inputs) => {
  let calls = 1
  for (let spent = 0; spent < 4e8;) {
    const took = batch(run, inputs, calls)
    spent += took
    calls = Math.max(1, Math.min(calls * 2, Math.round((calls * 1e7) / took)))
  }
  return Math.min(...Array.from({ length: 20 }, () => batch(run, inputs, calls))) / calls
}
