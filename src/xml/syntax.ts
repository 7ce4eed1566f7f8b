// What XML 1.0 and its namespaces let a name or a text be.
import { replaceEach } from '../checks/support.js'

const START =
  'A-Z_a-z\\u{C0}-\\u{D6}\\u{D8}-\\u{F6}\\u{F8}-\\u{2FF}\\u{370}-\\u{37D}\\u{37F}-\\u{1FFF}\\u{200C}-\\u{200D}' +
  '\\u{2070}-\\u{218F}\\u{2C00}-\\u{2FEF}\\u{3001}-\\u{D7FF}\\u{F900}-\\u{FDCF}\\u{FDF0}-\\u{FFFD}\\u{10000}-\\u{EFFFF}'
const LOCAL = new RegExp(`^[${START}][\\u{300}-\\u{36F}${START}.0-9\\u{B7}\\u{203F}-\\u{2040}-]{0,999}$`, 'u')

/** Whether text is a name with no colon, of at most 1,000 characters. */
const isLocalName = (text: string): boolean => LOCAL.test(text)

/** A name as its prefix, which may be empty, and the rest; `undefined` if it is no name. */
export const splitName = (name: string): readonly [prefix: string, local: string] | undefined => {
  const colon = name.indexOf(':')
  const [prefix, local] = [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)]
  return isLocalName(local) && (colon < 0 || isLocalName(prefix)) ? [prefix, local] : undefined
}

/** Whether XML has a way to write every character: it has none for most controls, or for half a surrogate pair. */
export const isWritable = (text: string): boolean =>
  !/[^\t\n\r\u{20}-\u{D7FF}\u{E000}-\u{FFFD}\u{10000}-\u{10FFFF}]/u.test(text)

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

const reference = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`

// A parser turns a bare carriage return into a line feed, and in an attribute any line break or tab into a space.
export const escapeText = (text: string): string => replaceEach(text, /[&<>\r]/g, reference)
export const escapeAttribute = (text: string): string => replaceEach(text, /[&<>"\t\n\r]/g, reference)

/** A finite number with no exponent, which xs:decimal does not take. */
export const decimalOf = (value: number): string =>
  String(value).replace(/(\d)\.?(\d*)e([+-]\d+)/, (_, first: string, rest: string, exponent: string) =>
    Number(exponent) < 0
      ? `0.${'0'.repeat(-Number(exponent) - 1)}${first}${rest}`
      : first + rest.padEnd(Number(exponent), '0'),
  )

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace'

/** Whether a prefix, or `''` for the default, may be bound to a namespace. */
export const mayBind = (prefix: string, uri: string): boolean =>
  prefix !== 'xmlns' &&
  uri !== 'http://www.w3.org/2000/xmlns/' &&
  (prefix === 'xml') === (uri === XML_NAMESPACE) &&
  (prefix === '' || (uri !== '' && isLocalName(prefix))) &&
  !/[\s<>"{}|\\^`]/.test(uri) &&
  isWritable(uri)
