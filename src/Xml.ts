// XML output, and its check against an XSD.
import type { Either } from '#fp-ts/Either'
import type { TaskEither } from '#fp-ts/TaskEither'
import type { MappingErrors } from './types/error.js'
import { validator } from './xml/validate.js'
import { writer } from './xml/write.js'

/** How a document is laid out. */
export interface Options {
  /** The name of the root element, whose content the value is. */
  readonly root: string
  /** The namespaces that the root declares, by prefix. The prefix `''` sets the default one. */
  readonly namespaces?: Readonly<Record<string, string>>
  /** Spaces for each level, or a tab. By default the document is one line. */
  readonly indent?: number | '\t'
  /** Whether the document starts with `<?xml ...?>`. By default it does. */
  readonly declaration?: boolean
}

/**
 * Writes a value as XML: `@name` keys are attributes, `#text` is text, and a list repeats its element.
 * @example
 * Xml.write({ root: 'order', declaration: false })({ '@id': 7, line: ['tea', 'jam'] })
 * // => E.right('<order id="7"><line>tea</line><line>jam</line></order>')
 */
export const write: (options: Options) => (value: unknown) => Either<MappingErrors, string> = writer

/**
 * Gives a document back if it is valid under a self-contained XSD. It needs the optional peer libxml2-wasm.
 * @example
 * const xsd = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="qty" type="int"/></schema>'
 * await Xml.validate(xsd)('<qty>2</qty>')() // => E.right('<qty>2</qty>')
 */
export const validate: (
  xsd: string | Uint8Array,
) => <X extends string | Uint8Array>(xml: X) => TaskEither<MappingErrors, X> = validator
