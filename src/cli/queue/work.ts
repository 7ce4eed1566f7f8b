// A job -> its result. The mapping is read from the job's own texts, so a job can name no file of the worker's.
import { resolve } from 'node:path'
import * as E from '#fp-ts/Either'
import { version } from '../io.js'
import { readMapping } from '../load.js'
import { mapperOf, type Mapped, type Mapper } from '../mapper.js'
import { writerOf } from '../output/formats.js'
import { orStop, stop } from '../stop.js'
import { Job, type Task } from './job.js'

/** How many runs can take turns on a worker without its reading their mappings again. */
const MOST_MAPPERS = 16

const mapperFor = async ({ version: sent, file, files, flags }: Task, env: unknown): Promise<Mapper> => {
  if (sent !== version()) stop(`the run has routelens ${sent}, but the worker has ${version()}`)
  const texts = new Map(Object.entries(files).map(([path, bytes]) => [resolve(path), Buffer.from(bytes, 'base64')]))
  const bytesOf = async (path: string): Promise<Uint8Array | string> =>
    texts.get(resolve(path)) ?? `the run did not send ${JSON.stringify(path)}`
  const loaded = orStop(await readMapping(file, flags.mapping, env, bytesOf))
  return mapperOf(loaded, await writerOf(loaded, flags), flags)
}

export const workWith = (env: unknown): ((data: unknown) => Promise<Mapped>) => {
  const mappers = new Map<string, Mapper>()
  return async (data) => {
    const { task, chunk } = E.getOrElseW(() => stop('the job is not one that this release of routelens sends'))(
      Job.decode(data),
    )
    const key = JSON.stringify(task)
    const map = mappers.get(key) ?? (await mapperFor(task, env))
    if (mappers.size >= MOST_MAPPERS) mappers.clear()
    mappers.set(key, map)
    const mapped = await map(chunk)
    return { ...mapped, output: mapped.output.toString() }
  }
}
