/* global console */
import { core, run } from './core.js'
import { wings } from './wings.js'

console.log((await run({ ...core, ...wings }, (name) => import(name))).join('\n'))
