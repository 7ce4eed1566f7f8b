import { core, run } from './core.js'
import { load } from './page-modules.js'
import { wings } from './wings.js'

await run(Object.fromEntries(Object.entries({ ...core, ...wings }).filter(([name]) => load(name))), load)
