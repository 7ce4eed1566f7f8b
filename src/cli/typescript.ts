// A JSON Schema that `toJsonSchema` wrote -> TypeScript types.
import { upperFirst } from '../model/names.js'
import { nameInRef, type Described } from './sides.js'

const INDENT = '  '

const identifierOf = (text: string): string => upperFirst(text.replace(/[^\w$]/g, '_'))

/** The declaration of a type, and of those that it refers to, whose names start with its own. */
export const declarationsOf = (name: string, root: Described): string => {
  const objectOf = ({ properties = {}, required = [], additionalProperties }: Described, margin: string): string => {
    const inner = margin + INDENT
    const fields = Object.entries(properties).map(([key, field]) => {
      const written = /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key)
      return `${inner}${written}${required.includes(key) ? '' : '?'}: ${typeOf(field, inner)}\n`
    })
    if (fields.length > 0) return `{\n${fields.join('')}${margin}}`
    return `Record<string, ${additionalProperties === false ? 'never' : typeOf(additionalProperties ?? {}, margin)}>`
  }

  const arrayOf = ({ prefixItems, items = {} }: Described, margin: string): string =>
    prefixItems ? `[${prefixItems.map((item) => typeOf(item, margin)).join(', ')}]` : `Array<${typeOf(items, margin)}>`

  const typeOf = (schema: Described, margin: string): string => {
    const each = (members: ReadonlyArray<Described>): Array<string> => [
      ...new Set(members.map((one) => typeOf(one, margin))),
    ]
    const alternatives = schema.anyOf ?? schema.oneOf
    const values = 'const' in schema ? [schema.const] : schema.enum
    if (schema.$ref) return name + identifierOf(nameInRef(schema.$ref))
    if (alternatives) return each(alternatives).join(' | ')
    if (values) return values.map((value) => JSON.stringify(value)).join(' | ')
    if (schema.type === 'object') return objectOf(schema, margin)
    if (schema.type === 'array') return arrayOf(schema, margin)
    if (schema.type) return schema.type === 'integer' ? 'number' : schema.type
    if (schema.allOf) return `(${each(schema.allOf).join(') & (')})`
    return schema.not ? 'never' : 'unknown'
  }

  const referred = Object.entries(root.$defs ?? {}).map(([key, schema]) => [name + identifierOf(key), schema] as const)
  return [[name, root] as const, ...referred]
    .map(([one, schema]) => `export type ${one} = ${typeOf(schema, '')}`)
    .join('\n\n')
}
