// The options of `Xml.write`.
import { refuseArguments } from '../checks/support.js'
import { isPlain } from '../model/access.js'
import { checkOptions } from '../model/options.js'
import { mayBind, splitName } from './syntax.js'

export interface Layout {
  readonly root: string
  readonly namespaces: ReadonlyMap<string, string>
  readonly indent: string | undefined
  readonly declaration: boolean
}

/** Throws `Faulty` for options that are not valid. */
export const layoutOf = (options: unknown): Layout => {
  const given = checkOptions(options, ['root', 'namespaces', 'indent', 'declaration'])
  const { root, namespaces = {}, indent, declaration = true } = given
  if (typeof root !== 'string' || !splitName(root)) return refuseArguments('root must be an XML name')
  if (!isPlain(namespaces)) return refuseArguments('namespaces must be an object of prefixes and URIs')
  const bound = Object.entries(namespaces).map(([prefix, uri]): [string, string] =>
    typeof uri === 'string' && mayBind(prefix, uri)
      ? [prefix, uri]
      : refuseArguments(`the prefix ${JSON.stringify(prefix)} cannot be bound to that namespace`),
  )
  const isCount = typeof indent === 'number' && Number.isInteger(indent) && indent >= 0 && indent <= 16
  if (indent !== undefined && indent !== '\t' && !isCount) refuseArguments('indent must be 0 to 16 spaces, or a tab')
  if (typeof declaration !== 'boolean') return refuseArguments('declaration must be true or false')
  const step = isCount ? ' '.repeat(indent) : indent === '\t' ? indent : ''
  return { root, namespaces: new Map(bound), indent: step || undefined, declaration }
}
