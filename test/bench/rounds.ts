// Every job has a process of its own, and the processes take turns. A shared host has slow spells that last seconds;
// this way they fall on all jobs alike, and each job's fastest batch is from a quiet moment.
import { fork } from 'node:child_process'
import { availableParallelism } from 'node:os'

const BATCHES = 50

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

const shuffled = (items) =>
  items
    .map((item) => [Math.random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item)

const answerOf = (child, order) =>
  new Promise((resolve, reject) => {
    const ended = () => reject(new Error(`${child.spawnargs.join(' ')} ended early`))
    child.once('exit', ended).once('message', (answer) => {
      child.off('exit', ended)
      resolve(answer)
    })
    if (order) child.send(order)
  })

const round = async (script, jobs, execArgv) => {
  const runs = []
  const waiting = shuffled(jobs)
  try {
    // Starting and warming up are not timed, so every core does its share of them.
    const startNext = async () => {
      for (let job = waiting.pop(); job; job = waiting.pop()) {
        const child = fork(new URL(`${script}.js`, import.meta.url), job, { execArgv })
        runs.push({ job, child, time: Infinity })
        await answerOf(child)
      }
    }
    await Promise.all(Array.from({ length: availableParallelism() }, startNext))
    for (let turn = 0; turn < BATCHES; turn++) {
      for (const run of shuffled(runs)) run.time = Math.min(run.time, await answerOf(run.child, 'batch'))
    }
    const samples = []
    for (const { job, child, time } of runs) samples.push({ job, time, ...(await answerOf(child, 'end')) })
    return samples
  } finally {
    waiting.length = 0
    for (const { child } of runs) child.kill()
  }
}

/** Gives a job's median over some rounds: of the nanoseconds for one call, or of another thing that it measured. */
export const rounds = async (count, script, jobs, execArgv = []) => {
  const samples = []
  for (let done = 0; done < count; done++) samples.push(...(await round(script, jobs, execArgv)))
  return (job, what = 'time') =>
    median(samples.filter((sample) => sample.job.join() === job.join()).map((sample) => sample[what]))
}
