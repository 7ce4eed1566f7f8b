// `npm run api`: rewrites the API reference and the snapshot of the public surface.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../docs/pages.js'
import { publicModules } from '../manifest.js'
import { render } from './render.js'
import { surfaceOf } from './surface.js'

for (const [path, text] of Object.entries(await render(surfaceOf(publicModules)))) {
  writeFileSync(join(root, path), text)
  console.log(`wrote ${path}`)
}
