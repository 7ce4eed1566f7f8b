// What the pages can load. The imports are static, for the bundler.
import * as fp from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as all from 'routelens'
import * as Async from 'routelens/Async'
import * as Dates from 'routelens/Dates'
import * as Spec from 'routelens/Spec'

const modules = {
  'fp-ts/lib/function.js': fp,
  'io-ts': t,
  routelens: all,
  ...Object.fromEntries(
    Object.entries({ ...all, Async, Dates, Spec }).map(([name, one]) => [`routelens/${name}`, one]),
  ),
}

export const load = (name) => modules[name]
