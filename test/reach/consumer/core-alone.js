// Runs where the wings' libraries have been deleted.
import { rejects } from 'node:assert'
import { core, run } from './core.js'

await run(core, (name) => import(name))
await rejects(import('luxon'), { code: 'ERR_MODULE_NOT_FOUND' })
