// npm run bench -- [speed] [rows] [cold] [features] [scale] [size] [command] [a row's name] [--only=routelens,zod] [--rounds=3]
import { execFileSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { chart } from './chart.js'
import { memoryOfCommand, speedOfCommand } from './command.js'
import { reshaping } from './reshaping.js'
import { median, rounds } from './rounds.js'
import { workloads } from './workloads.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '3' } },
})
const count = Number(values.rounds)
const wanted = (name) => values.only?.split(',').includes(name) ?? true

const measure = (script, flags = [], args = []) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, fileURLToPath(new URL(`${script}.js`, import.meta.url)), ...args], {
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

const ROWS = readdirSync(new URL('rows', import.meta.url)).map((file) => file.replace(/\.js$/, ''))

/** One line of the table of rows. Rows are measured one after another, so that few processes live at once. */
const lineOf = async (name) => {
  const { about, target, contenders, relativeTo = 'hand' } = await import(`./rows/${name}.js`)
  const rivals = Object.keys(contenders).filter((one) => one !== relativeTo && wanted(one))
  const time = await rounds(
    count,
    'row',
    [relativeTo, ...rivals].map((one) => [name, one]),
  )
  const base = time([name, relativeTo])
  const relative = (one) => ratio(time([name, one]), base)
  const others = rivals.filter((one) => one !== 'routelens' && one !== 'zod').map((one) => `${one} ${relative(one)}`)
  const unit = relativeTo === 'hand' ? duration(base) : `${duration(base)} (${relativeTo})`
  return [name, about, unit, relative('routelens'), target, relative('zod'), others.join(', ')]
}

const rowsNamed = async (names) => {
  const lines = []
  for (const name of names) lines.push(await lineOf(name))
  table(
    'Other ways to write a mapping, relative to hand-written',
    ['row', 'is', 'hand-written takes', 'routelens', 'target', 'compiled zod', 'others'],
    lines,
  )
}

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
    const rivals = names.slice(1)
    const relative = (name, load) => ratio(time([name, load]), time(['hand', load]))
    table(
      'Time, relative to hand-written',
      ['', ...loads],
      [
        ['hand-written takes', ...loads.map((load) => duration(time(['hand', load])))],
        ...rivals.map((name) => [name, ...loads.map((load) => relative(name, load))]),
      ],
    )
    // The README shows every contender, so a run of a few leaves its chart alone.
    if (values.only === undefined) writeFileSync('docs/benchmark.svg', chart(rivals, loads, relative))
  },

  rows: () => rowsNamed(ROWS),

  cold: () => {
    // Each sample is a new process, and the fastest of three is from a quiet moment.
    const samples = Array.from({ length: 3 * count }, () => ({
      routelens: measure('cold', [], ['routelens']),
      zod: measure('cold', [], ['zod']),
    }))
    const time = (name, what) =>
      median(
        Array.from({ length: count }, (_, at) =>
          Math.min(...samples.slice(3 * at, 3 * at + 3).map((sample) => sample[name][what])),
        ),
      )
    table(
      'Cold start, relative to compiled zod',
      ['', 'zod takes', 'routelens', 'target'],
      [
        ['importing', 'imported', 1.2],
        ['defining and first running 100 mappings', 'ran', 1.5],
      ].map(([title, what, target]) => [
        title,
        duration(time('zod', what)),
        ratio(time('routelens', what), time('zod', what)),
        target,
      ]),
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
    const sizes = {
      lines: [1000],
      rows: [1000],
      errors: [100],
      fields: [10, 100],
      'patch-rows': [100, 1000],
      'put-back-rows': [100, 1000],
      'put-back-depth': [15],
      ...Object.fromEntries(Object.keys(reshaping).map((name) => [name, [200]])),
    }
    const steps = Object.entries(sizes).flatMap(([kind, starts]) =>
      wanted(kind) ? starts.map((size) => [kind, size]) : [],
    )
    // A processor learns the branches of a small input that it meets over and over. Ten times as many small inputs as
    // large ones, all with other keys, give both sizes as much to learn and to cache.
    const repeated = (kind, size) => [
      [kind, size],
      [kind, size * 10],
    ]
    const varied = (kind, size) =>
      kind in reshaping
        ? [
            [kind, size, 20],
            [kind, size * 10, 2],
          ]
        : []
    const jobs = steps.flatMap((step) => [...repeated(...step), ...varied(...step)])
    const cost = await rounds(count, 'scale', jobs, ['--expose-gc'])
    const growth = ([small, large], what) => (small ? ratio(cost(large, what), cost(small, what)) : '')
    table(
      'Ten times as many',
      ['', 'from', 'time', 'time, with varied keys', 'memory'],
      steps.map((step) => [
        ...step,
        growth(repeated(...step), 'time'),
        growth(varied(...step), 'time'),
        growth(repeated(...step), 'memory'),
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

  // It runs what is in dist/, and needs jq and Miller (`mlr`) on PATH.
  command: async () => {
    if (wanted('time')) {
      const head = ['data', 'from', 'routelens takes', 'relative to jq', 'relative to Miller', 'target']
      table('The command on 200,000 rows, in CPU time', head, await speedOfCommand(count))
    }
    if (!wanted('memory')) return
    table("The command's peak memory", ['from', '1,000,000 rows', '10,000,000 rows', 'ratio'], await memoryOfCommand())
  },

  size: () => {
    const { added, folders } = measure('size')
    const inKilobytes = (sizes) => Object.entries(sizes).map(([name, bytes]) => [name, (bytes / 1000).toFixed(1)])
    table('Added to a bundle that has io-ts, minified and gzipped', ['', 'kB'], inKilobytes(added))
    table("The README's example by folder, minified only", ['', 'kB'], inKilobytes(folders))
  },
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}; medians of ${count} shuffled rounds`)
// The command takes minutes, and needs a build and two other tools, so it runs only by name.
const asked = positionals.length > 0 ? positionals : Object.keys(sections).filter((name) => name !== 'command')
const unknown = asked.find((name) => !Object.hasOwn(sections, name) && !ROWS.includes(name))
if (unknown) throw new Error(`${unknown} is none of ${[...Object.keys(sections), ...ROWS].join(', ')}`)
for (const name of asked) await sections[name]?.()
const askedRows = asked.filter((name) => ROWS.includes(name))
if (askedRows.length > 0) await rowsNamed(askedRows)
