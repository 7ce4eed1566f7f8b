// npm run bench -- [speed] [features] [scale] [size] [--only=hand,routelens] [--rounds=7]
import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { rounds } from './rounds.js'
import { workloads } from './workloads.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '7' } },
})
const count = Number(values.rounds)
const wanted = (name) => values.only?.split(',').includes(name) ?? true

const measure = (script, flags = []) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, fileURLToPath(new URL(`${script}.js`, import.meta.url))], {
      encoding: 'utf8',
    }),
  )

const ratio = (a, b) => (a === undefined ? '' : (a / b).toFixed(a / b < 10 ? 2 : a / b < 100 ? 1 : 0))
const duration = (ns) =>
  ns < 1e3 ? `${ns.toFixed(0)} ns` : ns < 1e6 ? `${(ns / 1e3).toFixed(1)} µs` : `${(ns / 1e6).toFixed(1)} ms`
const table = (title, head, rows) =>
  console.log(
    [`\n${title}\n`, ...[head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`)].join('\n'),
  )

const sections = {
  speed: async () => {
    const validating = ['hand', 'routelens', 'interpreted', 'arktype', 'sury', 'zod', 'valibot', 'io-ts']
    const names = [...validating, 'automapper', 'class-transformer'].filter((name) => name === 'hand' || wanted(name))
    const loads = Object.keys(workloads)
    const time = await rounds(
      count,
      'speed',
      names.flatMap((name) =>
        loads.filter((load) => load !== 'errors' || validating.includes(name)).map((load) => [name, load]),
      ),
    )
    table(
      'Time, relative to hand-written',
      ['', ...loads],
      [
        ['hand-written takes', ...loads.map((load) => duration(time(['hand', load])))],
        ...names
          .slice(1)
          .map((name) => [name, ...loads.map((load) => ratio(time([name, load]), time(['hand', load])))]),
      ],
    )
  },

  features: async () => {
    const names = ['decode', 'reverse', 'into', 'putBack', 'file', 'configure', 'define', 'define-interpreted'].filter(
      (name) => name === 'decode' || wanted(name),
    )
    const time = await rounds(
      count,
      'features',
      names.map((name) => [name]),
    )
    table(
      'Other operations on the issue',
      ['', 'time', 'relative to decode'],
      names.map((name) => [name, duration(time([name])), ratio(time([name]), time(['decode']))]),
    )
  },

  scale: async () => {
    const sizes = { lines: [1000], rows: [1000], errors: [100], fields: [10, 100] }
    const steps = Object.entries(sizes).flatMap(([kind, starts]) =>
      wanted(kind) ? starts.map((size) => [kind, size]) : [],
    )
    const jobs = steps.flatMap(([kind, size]) => [
      [kind, size],
      [kind, size * 10],
    ])
    const cost = await rounds(count, 'scale', jobs, ['--expose-gc'])
    table(
      'Ten times as many',
      ['', 'from', 'time', 'memory'],
      steps.map(([kind, size]) => [
        kind,
        size,
        ...['time', 'memory'].map((what) => ratio(cost([kind, size * 10], what), cost([kind, size], what))),
      ]),
    )
    if (!wanted('stream')) return
    const { heaps } = measure('stream', ['--expose-gc'])
    table(
      'Live heap while 10,000,000 rows stream',
      ['rows', 'relative to the first million'],
      [0, 4, 9].map((index) => [`${index + 1},000,000`, ratio(heaps[index], heaps[0])]),
    )
  },

  size: () => {
    const { added, folders } = measure('size')
    const inKilobytes = (sizes) => Object.entries(sizes).map(([name, bytes]) => [name, (bytes / 1000).toFixed(1)])
    table('Added to a bundle that has io-ts, minified and gzipped', ['', 'kB'], inKilobytes(added))
    table("The README's example by folder, minified only", ['', 'kB'], inKilobytes(folders))
  },
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}; medians of ${count} shuffled rounds`)
for (const name of positionals.length > 0 ? positionals : Object.keys(sections)) await sections[name]()
