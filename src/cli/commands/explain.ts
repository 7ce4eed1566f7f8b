// `routelens explain`: a mapping's lineage, or the types of its two sides.
import { toMermaid, toTable } from '../../Lineage.js'
import { upperFirst } from '../../model/names.js'
import type { Call, Flags } from '../flags.js'
import type { Io } from '../io.js'
import { loadMapping, type Loaded } from '../load.js'
import { standardOutput, unlessClosed } from '../output/sink.js'
import { sidesOf } from '../sides.js'
import { EXIT, stop } from '../stop.js'
import { declarationsOf } from '../typescript.js'

const explanationOf = (loaded: Loaded, { as = 'table', side }: Flags): string => {
  if (side && as !== 'json-schema' && as !== 'typescript') stop('--side goes with --as json-schema or --as typescript')
  switch (as) {
    case 'table':
      return toTable(loaded.mapping)
    case 'markdown':
      return toTable(loaded.mapping, { format: 'markdown' })
    case 'mermaid':
      return toMermaid(loaded.mapping)
    case 'json-schema':
      return JSON.stringify(side ? sidesOf(loaded)[side] : sidesOf(loaded), null, 2)
    case 'typescript':
      return Object.entries(sidesOf(loaded))
        .flatMap(([name, schema]) => ((side ?? name) === name ? declarationsOf(upperFirst(name), schema) : []))
        .join('\n\n')
  }
}

export const explain = async ({ operands: [file = ''], flags }: Call, { stdout }: Io): Promise<number> => {
  const text = explanationOf(await loadMapping(file, flags), flags)
  await standardOutput(stdout).write(`${text.trimEnd()}\n`).catch(unlessClosed)
  return EXIT.done
}
