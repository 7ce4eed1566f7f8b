// The built command against jq and Miller, as whole processes, and its memory over ten million rows.
import { deepStrictEqual, strictEqual } from 'node:assert'
import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { stringify } from 'csv-stringify/sync'
import { parse } from 'csv-parse/sync'
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet'
import { compressors } from 'hyparquet-compressors'
import { median } from './rounds.js'

const FOLDER = '.bench/command'
const BIN = 'dist/cli/bin.cjs'
const ROWS = 200_000
const DATA = 'node_modules/vega-datasets/data'
const dataIn = (name) => readFileSync(`${DATA}/${name}`, 'utf8')

// jq has no reader of CSV. These tables have no quotes, so splitting at commas is right, and is its fastest way.
const JOBS = {
  flights: {
    rows: () => JSON.parse(dataIn('flights-200k.json')),
    mapping: `columns: { delay: integer, distance: integer, time: number }
routes:
  trip.miles: distance
  trip.hour: time
  delay: delay
  late: { expression: source.delay > 15 }`,
    jq: {
      jsonl: '{trip: {miles: .distance, hour: .time}, delay, late: (.delay > 15)}',
      csv: 'inputs | split(",") | map(tonumber) | {trip: {miles: .[1], hour: .[2]}, delay: .[0], late: (.[0] > 15)}',
    },
    miller: '$* = {"trip": {"miles": $distance, "hour": $time}, "delay": $delay, "late": $delay > 15}',
  },
  // Such flights with their dates and airports: the first of three million.
  trips: {
    rows: async () => {
      const file = await asyncBufferFromFile(`${DATA}/flights-3m.parquet`)
      const rows = await parquetReadObjects({ file, compressors, rowEnd: ROWS })
      return rows.map((row) => ({
        ...row,
        date: row.date.toISOString(),
        delay: Number(row.delay),
        distance: Number(row.distance),
      }))
    },
    mapping: `columns: { date: text, delay: integer, distance: integer, origin: text, destination: text }
routes:
  left: date
  trip.from: origin
  trip.to: destination
  trip.miles: distance
  delay: delay
  late: { expression: source.delay > 15 }`,
    jq: {
      jsonl: '{left: .date, trip: {from: .origin, to: .destination, miles: .distance}, delay, late: (.delay > 15)}',
      csv: 'inputs | split(",") | (.[1] | tonumber) as $delay | {left: .[0], trip: {from: .[3], to: .[4], miles: (.[2] | tonumber)}, delay: $delay, late: ($delay > 15)}',
    },
    miller:
      '$* = {"left": $date, "trip": {"from": $origin, "to": $destination, "miles": $distance}, "delay": $delay, "late": $delay > 15}',
  },
  // It has 42,049 rows, which are repeated.
  zipcodes: {
    rows: () => {
      const rows = parse(dataIn('zipcodes.csv'), { columns: true })
      const typed = rows.map((row) => ({ ...row, latitude: Number(row.latitude), longitude: Number(row.longitude) }))
      return Array.from({ length: ROWS }, (_, index) => typed[index % typed.length])
    },
    mapping: `columns: { zip_code: text, city: text, state: text, latitude: number, longitude: number }
routes:
  zip: zip_code
  place.city: { from: city, via: upper }
  place.state: state
  lat: latitude
  lon: longitude`,
    jq: {
      jsonl: '{zip: .zip_code, place: {city: (.city | ascii_upcase), state}, lat: .latitude, lon: .longitude}',
      csv: 'inputs | split(",") | {zip: .[0], place: {city: (.[3] | ascii_upcase), state: .[4]}, lat: (.[1] | tonumber), lon: (.[2] | tonumber)}',
    },
    miller:
      '$* = {"zip": string($zip_code), "place": {"city": toupper($city), "state": $state}, "lat": $latitude, "lon": $longitude}',
  },
}

const prepare = async (name) => {
  const rows = await JOBS[name].rows()
  strictEqual(rows.length, ROWS)
  mkdirSync(FOLDER, { recursive: true })
  writeFileSync(`${FOLDER}/${name}.yaml`, `version: 1\n${JOBS[name].mapping}\n`)
  writeFileSync(`${FOLDER}/${name}.csv`, stringify(rows, { header: true }))
  writeFileSync(`${FOLDER}/${name}.jsonl`, rows.map((row) => `${JSON.stringify(row)}\n`).join(''))
}

const commandsFor = (name, format) => {
  const { jq, miller } = JOBS[name]
  const input = `${FOLDER}/${name}.${format}`
  return {
    routelens: [process.execPath, BIN, 'run', `${FOLDER}/${name}.yaml`, input],
    jq: ['jq', format === 'csv' ? '-cR' : '-c', jq[format], input],
    Miller: ['mlr', `--i${format}`, '--ojsonl', 'put', miller, input],
  }
}

// Settings such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS add to the start of every Node program.
const inBash = (script, args) =>
  execFileSync('bash', ['--norc', '-c', script, 'bash', ...args], { encoding: 'utf8', env: { PATH: process.env.PATH } })

/** User and system seconds of all its threads, with starting up. */
const cpuOf = (command) => {
  const [, children] = inBash(`"$@" > ${FOLDER}/out.jsonl || exit; times`, command).split('\n')
  return [...children.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, m, s]) => sum + 60 * m + Number(s), 0)
}

/** The three write numbers and spaces in their own ways. */
const lastOutput = () =>
  readFileSync(`${FOLDER}/out.jsonl`, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.stringify(JSON.parse(line)))

const lineOf = (name, format, rounds) => {
  const commands = Object.entries(commandsFor(name, format))
  const times = commands.map(() => [])
  let expected
  for (let round = 0; round < rounds; round++) {
    for (const [index, [tool, command]] of commands.entries()) {
      times[index].push(cpuOf(command))
      if (round > 0) continue
      const output = lastOutput()
      expected ??= output
      const differs = output.findIndex((line, at) => line !== expected[at])
      deepStrictEqual([tool, output.length, output[differs]], [tool, ROWS, expected[differs]])
    }
  }
  const [own, ...others] = times.map(median)
  const shares = others.map((time) => `${(own / time).toFixed(2)} of ${time.toFixed(2)} s`)
  return [name, format, `${own.toFixed(2)} s`, ...shares, format === 'csv' ? 0.5 : 0.25]
}

export const speedOfCommand = async (rounds) => {
  const names = Object.keys(JOBS)
  for (const name of names) await prepare(name)
  return names.flatMap((name) => ['csv', 'jsonl'].map((format) => lineOf(name, format, rounds)))
}

const TELL_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))'

/** The peak resident size in MB, with the flights piped in that many times over. */
const peakOf = (format, copies) => {
  const input = `${FOLDER}/flights.${format}`
  const feed = {
    csv: `head -1 ${input}; for i in $(seq ${copies}); do tail -n +2 ${input}; done`,
    jsonl: `for i in $(seq ${copies}); do cat ${input}; done`,
    json: `for i in $(seq ${copies}); do cat ${FOLDER}/flights.jsonl; done | sed '1s/^/[/; $!s/$/,/; $s/$/]/'`,
  }[format]
  const command = [process.execPath, '--import', TELL_PEAK, BIN, 'run', `${FOLDER}/flights.yaml`]
  const [kilobytes, rows] = inBash(`exec 2>&1; { ${feed}; } | "$@" | wc -l`, command).trim().split('\n').map(Number)
  strictEqual(rows, copies * ROWS)
  return kilobytes / 1024
}

export const memoryOfCommand = async () => {
  await prepare('flights')
  return ['csv', 'jsonl', 'json'].map((format) => {
    const [few, many] = [5, 50].map((copies) => peakOf(format, copies))
    return [format, `${few.toFixed(0)} MB`, `${many.toFixed(0)} MB`, (many / few).toFixed(2)]
  })
}
