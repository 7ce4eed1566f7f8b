// Plain data -> a schema, with a report of each part that cannot be enforced.
import { isObject, isRecord, type Bag } from '../model/access.js'
import { kindOf } from '../model/error.js'
import { suggest } from '../model/names.js'
import type { Key, Path } from '../model/path.js'
import { ANNOTATIONS, KEYWORDS, object, Objection, UNSUPPORTED, type TextTests } from './keywords.js'
import { conditionalsOf, flatten, type Schema } from './schema.js'

/** The data that `#/...` points into. */
export interface SchemaDocument {
  readonly root: unknown
  readonly report: (path: Path, message: string) => void
  /** Finds another file, relative to this one; or says why it cannot. */
  readonly open: (file: string) => SchemaDocument | string
  /** Told of each part that a reference leads to. */
  readonly onUse?: (path: Path) => void
}

interface Place {
  readonly document: SchemaDocument
  readonly path: Path
  readonly value: unknown
}

const inside = ({ document, path, value }: Place, key: Key): Place => ({
  document,
  path: [...path, key],
  value: (value as Bag)[key],
})

const unescaped = (text: string): string => {
  try {
    return decodeURIComponent(text)
  } catch {
    return object('has a "%" that starts no escape')
  }
}

/** RFC 6901. */
const pointedAt = (document: SchemaDocument, pointer: string): Place => {
  if (/^[^/]/.test(pointer)) object('only a JSON Pointer, such as "#/$defs/name", is followed after "#"')
  const keys = pointer.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
  return keys.slice(1).reduce<Place>(
    (place, key) => {
      const known = isObject(place.value) ? Object.keys(place.value) : []
      if (!known.includes(key)) object(`there is no ${JSON.stringify(key)} in #${pointer}${suggest(key, known)}`)
      return inside(place, Array.isArray(place.value) ? Number(key) : key)
    },
    { document, path: [], value: document.root },
  )
}

const referredTo = (from: SchemaDocument, reference: string): Place => {
  const [, address = '', pointer = ''] = /^([^#]*)#?(.*)$/s.exec(reference) ?? []
  const isOwn = address === '' || (isRecord(from.root) && from.root['$id'] === address)
  if (!isOwn && /^(?:[a-z][a-z\d+.-]*:|\/)/i.test(address))
    object('nothing is fetched; refer to a copy by a relative path')
  const document = isOwn ? from : from.open(unescaped(address))
  const place = typeof document === 'string' ? object(document) : pointedAt(document, unescaped(pointer))
  place.document.onUse?.(place.path)
  return place
}

/** Whether a schema with an `$id` of its own lies on the way to a place, and so changes what references there mean. */
const isRebased = ({ document, path }: Place): boolean => {
  let value = document.root
  return path.some((key) => {
    value = (value as Bag)[key]
    return isRecord(value) && typeof value['$id'] === 'string' && !value['$id'].startsWith('#')
  })
}

const objectionToKeyword = (name: string): string =>
  UNSUPPORTED.includes(name)
    ? 'is a keyword that routelens cannot enforce'
    : `is no keyword of JSON Schema${suggest(name, [...Object.keys(KEYWORDS), ...ANNOTATIONS])}`

/** The schemas that lead back to themselves with no step into the value, so that checking one would never end. */
const circlesIn = (schemas: Iterable<Schema>): ReadonlySet<Schema> => {
  const states = new Map<Schema, 'open' | 'done'>()
  const circles = new Set<Schema>()
  const visit = (schema: Schema): void => {
    if (states.get(schema) === 'open') circles.add(schema)
    if (states.has(schema)) return
    states.set(schema, 'open')
    for (const next of [...schema.all, ...conditionalsOf(schema)]) visit(next)
    states.set(schema, 'done')
  }
  for (const schema of schemas) visit(schema)
  return circles
}

/** Reads the schema that a reference names. The result is of use only if nothing was reported. */
export const readSchema = (first: SchemaDocument, reference: string, tests: TextTests): Schema => {
  const known = new Map<unknown, Schema>()
  const places = new Map<Schema, Place>()
  let count = 0

  const make = (parts: Partial<Schema>): Schema => ({ id: count++, all: [], rules: [], ...parts })

  const reporting = ({ document, path }: Place, work: () => unknown): void => {
    try {
      work()
    } catch (cause) {
      if (!(cause instanceof Objection)) throw cause
      document.report(path, cause.message)
    }
  }

  const addKeyword = (schema: Schema, place: Place, siblings: Bag, name: string): unknown => {
    if (ANNOTATIONS.includes(name) || name.startsWith('x-') || siblings[name] === undefined) return undefined
    const keyword = Object.hasOwn(KEYWORDS, name) ? KEYWORDS[name] : undefined
    if (!keyword) return object(objectionToKeyword(name))
    return keyword(
      {
        name,
        value: siblings[name],
        siblings,
        ...tests,
        make,
        read: (...keys) => read([name, ...keys].reduce(inside, place)),
        readSibling: (other) => (siblings[other] === undefined ? undefined : read(inside(place, other))),
        follow: (to) =>
          isRebased(place)
            ? object('is not followed from under an "$id" that is not at the top')
            : read(referredTo(place.document, to)),
      },
      schema,
    )
  }

  /** OpenAPI 3.0's `nullable` beside `allOf` or `$ref`, where it has no `type` to add null to. */
  const orNull = (schema: Schema): Schema =>
    make({ choice: { options: [make({ types: ['null'] }), schema], isExclusive: false } })

  const read = (place: Place): Schema => {
    const { value, document, path } = place
    if (typeof value === 'boolean') return make(value ? {} : { types: [] })
    if (!isRecord(value)) {
      const advice = typeof value === 'string' ? `; for a type, write { type: ${value.slice(0, 20)} }` : ''
      document.report(path, `expected a schema, received ${kindOf(value)}${advice}`)
      return make({})
    }
    const found = known.get(value)
    if (found) return found
    const own = make({})
    const schema = value['nullable'] === true && value['type'] === undefined ? orNull(own) : own
    known.set(value, schema)
    places.set(schema, place).set(own, place)
    for (const name of Object.keys(value)) reporting(inside(place, name), () => addKeyword(own, place, value, name))
    return schema
  }

  const whole = make({})
  reporting({ document: first, path: [], value: first.root }, () => {
    const place = referredTo(first, reference)
    if (isRecord(place.value) && 'openapi' in place.value) {
      object('is a whole OpenAPI document; name one of its schemas, as in "#/components/schemas/Order"')
    }
    whole.all.push(read(place))
  })

  const circles = circlesIn(places.keys())
  for (const [schema, { document, path }] of places) {
    if (circles.has(schema)) document.report(path, 'refers to itself with no property or item between')
    if (schema.unevaluated && flatten([schema]).some((part) => conditionalsOf(part).length > 0)) {
      document.report([...path, 'unevaluatedProperties'], 'can be enforced beside "allOf" and "$ref", but no condition')
    }
  }
  return whole
}
