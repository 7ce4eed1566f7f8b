import fc from 'fast-check'

// SEED and RUNS widen the search by hand; without them every run checks the same cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261220), numRuns: Number(process.env.RUNS ?? 100) })
