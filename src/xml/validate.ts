// XML text against an XSD, by libxml2.
import type { Either } from '#fp-ts/Either'
import type { TaskEither } from '#fp-ts/TaskEither'
import type * as Libxml from 'libxml2-wasm'
import { errorOf, failed, fault, Faulty, mismatch, right, thrown } from '../model/error.js'
import { capped, MAX_ERRORS } from '../model/error-cap.js'
import type { Code, MappingError, MappingErrors, Path } from '../types/error.js'

type Library = typeof Libxml

export type Source = string | Uint8Array

/** The schema's own elements that name another file. */
const REFERENCES = '/*/*[namespace-uri() = "http://www.w3.org/2001/XMLSchema" and @schemaLocation]'

const isSource = (value: unknown): value is Source => typeof value === 'string' || value instanceof Uint8Array

const parse = ({ XmlDocument, ParseOption }: Library, source: Source): Libxml.XmlDocument => {
  const option = ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_NONET | ParseOption.XML_PARSE_BIG_LINES
  if (typeof source !== 'string') return XmlDocument.fromBuffer(source, { option })
  // Text is decoded already, whatever encoding its declaration names.
  const decoded = { option: option | ParseOption.XML_PARSE_IGNORE_ENC, encoding: 'utf-8' }
  return XmlDocument.fromBuffer(new TextEncoder().encode(source), decoded)
}

const positionOf = ({ line, col }: Libxml.ErrorDetail): Pick<MappingError, 'position'> =>
  line < 1 ? {} : { position: col < 1 ? { line } : { line, column: col } }

/** Runs a call of libxml2's, and throws `Faulty` with an error for each thing that it objects to. */
const translating = <A>(library: Library, call: () => A, toError: (detail: Libxml.ErrorDetail) => MappingError): A => {
  try {
    return call()
  } catch (cause) {
    if (!(cause instanceof library.XmlLibError)) throw cause
    const details = cause.details.filter(({ level }) => level > 1)
    if (details.length === 0) details.push({ message: cause.message, level: 2, line: 0, col: 0 })
    const errors = details.slice(0, MAX_ERRORS + 1).map((detail) => ({ ...toError(detail), ...positionOf(detail) }))
    throw new Faulty(...capped(errors))
  }
}

const nameOf = ({ prefix, name }: Libxml.XmlElement | Libxml.XmlAttribute): string =>
  prefix ? `${prefix}:${name}` : name

/** An element, and its keys and indexes from the root's content, which is what `write` was given. */
interface Located {
  readonly element: Libxml.XmlElement
  readonly path: Path
}

/** Follows libxml2's path to an element, as far as it can. */
const locate = (library: Library, root: Libxml.XmlElement, xpath = ''): Located => {
  const path: Array<string | number> = []
  let element = root
  for (const step of xpath.split('/').slice(2)) {
    // An element in a default namespace is written `*`, and counted among all its siblings.
    const [, name, position = 1] = /^([^[]*)(?:\[(\d+)\])?$/.exec(step) ?? []
    const siblings = element.find('*').filter((node) => node instanceof library.XmlElement)
    const found = siblings.filter((one) => name === '*' || nameOf(one) === name)[Number(position) - 1]
    if (!found) break
    const own = nameOf(found)
    const namesakes = siblings.filter((one) => nameOf(one) === own)
    path.push(own, ...(namesakes.length > 1 ? [namesakes.indexOf(found)] : []))
    element = found
  }
  return { element, path }
}

/** libxml2 names an attribute as `{namespace}name`, and `write` as `@prefix:name`. */
const attributeKey = ({ attrs }: Libxml.XmlElement, expanded: string): string => {
  const found = attrs.find(({ namespaceUri, name }) => `{${namespaceUri}}${name}` === expanded)
  return `@${found ? nameOf(found) : expanded}`
}

// libxml2's messages quote the values at fault. Only the parts that come from the schema are passed on.
const REASONS: ReadonlyArray<readonly [RegExp, Code, (part: string) => string]> = [
  [
    /^This element is not expected\.(?: Expected is (?:one of )?\( (.*) \))?/,
    'unknown_key',
    (names) => `is not expected here${names && `; expected ${names}`}`,
  ],
  [
    /^Missing child element\(s\)\.(?: Expected is (?:one of )?\( (.*) \))?/,
    'missing',
    (names) => `lacks an element${names && `; expected ${names}`}`,
  ],
  [/^The attribute '([^']*)' is required but missing/, 'missing', (name) => `lacks the attribute ${name}`],
  [/^The attribute '[^']*' is not allowed/, 'unknown_key', () => 'is not an attribute that the schema allows'],
  [/^No matching global declaration/, 'invalid_value', () => 'has a root element that the schema does not declare'],
  [/^\[facet '(\w+)'\]/, 'invalid_value', (facet) => `breaks the schema's ${facet} rule`],
  [
    / is not a valid value of the \w+ type '([^']*)'\.$/,
    'invalid_value',
    (type) => `expected a value of the type ${type}`,
  ],
  [/^Duplicate key-sequence/, 'duplicate_key', () => 'repeats a value that the schema wants unique'],
]

const violation = ({ element, path }: Located, text: string): MappingError => {
  const [lead = '', attribute] = /^Element '[^']*'(?:, attribute '([^']*)')?: /.exec(text) ?? []
  const source = attribute ? [...path, attributeKey(element, attribute)] : path
  for (const [pattern, code, say] of REASONS) {
    const match = pattern.exec(text.slice(lead.length))
    if (match) return { code, message: say(match[1] ?? ''), source, cause: text }
  }
  return { code: 'invalid_value', message: 'is not valid under the schema', source, cause: text }
}

/** Throws `Faulty` with the errors. What it makes lives outside the collected heap, so `keep` notes it for disposal. */
const check = (
  library: Library,
  xsd: Source,
  xml: Source,
  keep: <A extends { dispose(): void }>(made: A) => A,
): void => {
  const badSchema = ({ message }: Libxml.ErrorDetail): MappingError => fault(`the XSD is faulty: ${message.trim()}`)
  const schema = keep(translating(library, () => parse(library, xsd), badSchema))
  // An application can give libxml2 access to files for its own ends, so that is not left to fail by itself.
  const reference = schema.get(REFERENCES)
  if (reference) {
    const message = 'the XSD refers to another file, and nothing external is loaded; make it self-contained'
    throw new Faulty({ ...fault(message), position: { line: reference.line } })
  }
  const validator = keep(translating(library, () => library.XsdValidator.fromDoc(schema), badSchema))
  const malformed = ({ message }: Libxml.ErrorDetail): MappingError => ({
    code: 'invalid_value',
    message: 'is not well-formed XML',
    source: [],
    cause: new Error(message.trim()),
  })
  const document = keep(translating(library, () => parse(library, xml), malformed))
  if (document.dtd)
    throw new Faulty({ code: 'invalid_value', message: 'has a DOCTYPE, which is not allowed', source: [] })
  translating(
    library,
    () => validator.validate(document),
    ({ xpath, message }) => violation(locate(library, document.root, xpath), message.trim()),
  )
}

const validateXml = async <X extends Source>(xsd: Source, xml: X): Promise<Either<MappingErrors, X>> => {
  const made: Array<{ dispose(): void }> = []
  try {
    if (!isSource(xsd)) return failed([fault('the XSD must be text or bytes')])
    if (!isSource(xml)) return failed([errorOf(mismatch('string | Uint8Array', xml))])
    const library = await import('libxml2-wasm').catch((cause: unknown) => {
      throw new Faulty({ ...fault('Xml.validate needs the package libxml2-wasm; install it'), cause })
    })
    try {
      check(library, xsd, xml, (one) => (made.unshift(one), one))
    } finally {
      for (const one of made) one.dispose()
    }
    return right(xml)
  } catch (cause) {
    return failed(cause instanceof Faulty ? cause.faults : [errorOf(thrown('validating the XML', cause))])
  }
}

export const validator =
  (xsd: Source) =>
  <X extends Source>(xml: X): TaskEither<MappingErrors, X> =>
  () =>
    validateXml(xsd, xml)
