// What is valid in a mapping file, but probably not what its writer meant.
import { unread } from '../Lineage.js'
import { showPath } from '../model/path.js'
import { keyOf, listOf, textOf, type Node, type Place } from '../spec/node.js'
import { isSlip } from './input/columns.js'
import { declaredBy } from './input/wanted.js'
import { declaresSource, type Loaded } from './load.js'
import { quoted } from './stop.js'

type Warning = readonly [Place, message: string]

const routesIn = (mapping: Node): ReadonlyArray<Node> =>
  [...(mapping.entries.get('routes')?.entries.values() ?? [])].flatMap(listOf)

/** The path of a route that reads just one. */
const pathOf = (route: Node): Node | undefined => {
  const from = route.type === 'object' ? route.entries.get('from') : route
  return from?.type === 'string' ? from : undefined
}

/** A schema in another file serves many, so only what is declared here is expected to be read. */
const unreadFields = (mapping: Node, loaded: Loaded): ReadonlyArray<Warning> => {
  const declared = mapping.entries.get('columns') ?? mapping.entries.get('source')?.entries.get('properties')
  return unread(loaded.mapping).flatMap(([key, deeper]) => {
    const node = deeper === undefined ? declared?.entries.get(String(key)) : undefined
    return node ? [[keyOf(node), `no route reads ${quoted(showPath([String(key)]))}`] as const] : []
  })
}

const copiedRoutes = (mapping: Node): ReadonlyArray<Warning> => {
  const plain = routesIn(mapping).filter(({ type }) => type === 'string')
  return plain.flatMap((route) => {
    const first = plain.find((other) => other.scalar === route.scalar)
    if (!first || first === route) return []
    return [
      [
        route,
        `${quoted(textOf(route))} also fills ${quoted(String(first.path.at(-1)))}; was the line copied?`,
      ] as const,
    ]
  })
}

/** With no source to check against, two spellings of one key are all that shows a slip. */
const nearSpellings = (mapping: Node, loaded: Loaded): ReadonlyArray<Warning> => {
  const paths = declaresSource(loaded) ? [] : routesIn(mapping).flatMap((route) => pathOf(route) ?? [])
  const headOf = (path: Node): string => textOf(path).replace(/\..*/, '')
  const heads = paths.map(headOf)
  return paths.flatMap((path, index) => {
    const near = heads.slice(0, index).find((head) => isSlip(head, headOf(path)))
    return near === undefined ? [] : [[path, `${quoted(headOf(path))} is much like ${quoted(near)} above`] as const]
  })
}

const constantsLikePaths = (mapping: Node, loaded: Loaded): ReadonlyArray<Warning> => {
  const fields = declaredBy(loaded)
  return routesIn(mapping).flatMap(({ entries }): ReadonlyArray<Warning> => {
    const value = entries.get('value')
    if (value?.type !== 'string') return []
    const text = textOf(value)
    const isComputed = /\b(?:source|context)\.\w/.test(text)
    if (!isComputed && !fields.has(text.replace(/\..*/, ''))) return []
    return [[value, `this is the constant text ${quoted(text)}; did you mean "${isComputed ? 'expression' : 'from'}"?`]]
  })
}

const MISORDERED: ReadonlyArray<readonly [first: string, later: string, consequence: string]> = [
  ['nonEmpty', 'trim', 'text of only spaces comes out empty'],
  ['orElse', 'blankToAbsent', 'a blank does not get the fallback'],
  ['required', 'blankToAbsent', 'a blank passes as a value'],
  ['required', 'orElse', 'the fallback is never used'],
]

const misorderedChecks = (mapping: Node): ReadonlyArray<Warning> =>
  routesIn(mapping).flatMap(({ entries }) => {
    const checks = listOf(entries.get('via'))
    const names = checks.map((check) => (check.type === 'string' ? textOf(check) : [...check.entries.keys()][0]))
    return MISORDERED.flatMap(([first, later, consequence]) => {
      const check = checks[names.indexOf(later)]
      const isMisordered = check && names.includes(first) && names.lastIndexOf(first) < names.indexOf(later)
      return isMisordered ? [[check, `${later} comes after ${first}, so ${consequence}`] as const] : []
    })
  })

const schemasWithNoType = (mapping: Node): ReadonlyArray<Warning> => {
  const visit = (schema: Node | undefined): ReadonlyArray<Warning> => {
    const properties = schema?.entries.get('properties')
    if (!schema || !properties) return schema?.entries.has('items') ? visit(schema.entries.get('items')) : []
    const inner = [...properties.entries.values()].flatMap(visit)
    if (['type', '$ref', 'allOf'].some((key) => schema.entries.has(key))) return inner
    return [[schema, 'without "type: object", this schema also accepts text, numbers and lists'], ...inner]
  }
  return ['source', 'target'].flatMap((side) => visit(mapping.entries.get(side)))
}

const SEARCHES = [unreadFields, copiedRoutes, nearSpellings, constantsLikePaths, misorderedChecks, schemasWithNoType]

/** In the order of the text. */
export const warningsOf = (mapping: Node, loaded: Loaded): ReadonlyArray<Warning> =>
  SEARCHES.flatMap((search) => search(mapping, loaded)).sort(
    ([a], [b]) => (a.position?.line ?? 0) - (b.position?.line ?? 0),
  )
