// `routelens check`: every fault of each file, or else its likely slips.
import * as E from '#fp-ts/Either'
import { draw } from '../../MappingError.js'
import { bytesOnDisk } from '../../spec/disk.js'
import { faultAt, type Node } from '../../spec/node.js'
import { MAPPING_KEYS } from '../../spec/schema.js'
import { parseText } from '../../spec/yaml.js'
import type { Call } from '../flags.js'
import type { Io } from '../io.js'
import { loadEnv, readMapping } from '../load.js'
import { counted, EXIT } from '../stop.js'
import { warningsOf } from '../warnings.js'

/** Each mapping of a file by its name, which for the one at the top is `undefined`. */
const mappingsIn = (root: Node | undefined): ReadonlyArray<readonly [string | undefined, Node | undefined]> => {
  const named = [...(root?.entries.get('mappings')?.entries ?? [])]
  const hasTop = named.length === 0 || Object.keys(MAPPING_KEYS).some((key) => root?.entries.has(key))
  return hasTop ? [[undefined, root], ...named] : named
}

const reportOn = async (file: string, env: unknown): Promise<E.Either<string, string>> => {
  const bytes = await bytesOnDisk(file)
  if (typeof bytes === 'string') return E.left(bytes)
  const warnings: Array<string> = []
  for (const [name, node] of mappingsIn(parseText(bytes, file).root)) {
    // Whichever mapping is chosen, the faults are those of the whole file.
    const loaded = await readMapping(file, name, env)
    if (E.isLeft(loaded)) return E.left(`${draw(loaded.left)}\n${file}: ${counted(loaded.left.length, 'fault')}`)
    for (const [place, message] of node ? warningsOf(node, loaded.right) : []) {
      warnings.push(draw([faultAt({ ...place, path: [] }, `warning: ${message}`)]))
    }
  }
  const verdict = warnings.length > 0 ? `no faults, ${counted(warnings.length, 'warning')}` : 'ok'
  return E.right([...warnings, `${file}: ${verdict}`].join('\n'))
}

export const check = async ({ operands, flags }: Call, { stdout }: Io): Promise<number> => {
  const env = await loadEnv(flags.env)
  let code: number = EXIT.done
  for (const file of operands) {
    const report = await reportOn(file, env)
    if (E.isLeft(report)) code = EXIT.stopped
    stdout.write(`${E.toUnion(report)}\n`)
  }
  return code
}
