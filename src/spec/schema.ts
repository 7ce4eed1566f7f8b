// The grammar of a mapping file. Editors get it as a JSON Schema, and the reader checks each part by the same objects.

export type JsonType = 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean' | 'null'

/** The part of JSON Schema that the format needs. The alternatives of an `anyOf` differ in their type. */
export type Form = {
  readonly description?: string
  readonly type?: JsonType
  readonly enum?: ReadonlyArray<string | number | boolean>
  readonly properties?: Readonly<Record<string, Form>>
  readonly required?: ReadonlyArray<string>
  readonly additionalProperties?: Form | false
  readonly items?: Form
  readonly minItems?: 1
  readonly anyOf?: ReadonlyArray<Form>
  readonly $ref?: string
}

const ANY: Form = {}
const TEXT: Form = { type: 'string' }
const NUMBER: Form = { type: 'number' }
const INTEGER: Form = { type: 'integer' }
const BOOLEAN: Form = { type: 'boolean' }

const about = (description: string, form: Form): Form => ({ description, ...form })
const either = (...forms: ReadonlyArray<Form>): Form => ({ anyOf: forms.flatMap((form) => form.anyOf ?? form) })
const listOf = (items: Form): Form => ({ type: 'array', items })
const oneOrMore = (form: Form): Form => either(form, { ...listOf(form), minItems: 1 })
const tableOf = (form: Form): Form => ({ type: 'object', additionalProperties: form })
const choice = (...texts: ReadonlyArray<string>): Form => ({ type: 'string', enum: texts })
const ref = (name: string): Form => ({ $ref: `#/definitions/${name}` })
const record = (properties: Readonly<Record<string, Form>>, ...required: ReadonlyArray<string>): Form => ({
  type: 'object',
  properties,
  ...(required.length > 0 && { required }),
  additionalProperties: false,
})

const PATH = either(TEXT, INTEGER)
const VIA = ref('via')
const SIDE = choice('earlier', 'later')
const DATE_SETTINGS = { pattern: TEXT, zone: TEXT, locale: TEXT, ambiguous: SIDE, nonexistent: SIDE }
const DATES = either(TEXT, record(DATE_SETTINGS, 'pattern'))
const SEPARATORS = { decimal: TEXT, grouping: TEXT }

/** A mapping, by its name or written in place. */
const USED = either(TEXT, { type: 'object' })

export const JOIN_LEVEL: Form = record(
  {
    by: about('The columns that are the same in all the rows of one object.', oneOrMore(TEXT)),
    mapping: about("Makes the object's own fields from one of its rows.", USED),
    many: about('The fields that are lists of other objects.', tableOf(ref('joinLevel'))),
    one: about('The fields that are one other object, or null.', tableOf(ref('joinLevel'))),
  },
  'by',
  'mapping',
)

/** The check points that are written by their name alone. */
export const PLAIN = [
  ...['required', 'blankToAbsent', 'toOption', 'flatten', 'json'],
  ...['toNumber', 'toInt', 'toBigInt', 'toBoolean', 'toText', 'isoDate', 'timestamp'],
  ...['trim', 'upper', 'lower', 'capitalize', 'titleCase', 'escapeHtml'],
  ...['nonEmpty', 'email', 'url', 'uuid'],
  ...['toList', 'sum', 'entries', 'fromEntries'],
] as const

/** The check points that are written as `{ name: argument }`. */
export const ARGUMENTS = {
  orElse: about('Replaces an absent or null value.', ANY),
  annotate: about('Data for Lineage to show.', { type: 'object' }),
  at: about('The item at an index; a negative one counts from the end.', INTEGER),
  split: about('Splits text at this separator.', TEXT),
  join: about('Joins texts with this separator.', TEXT),
  toNumber: about('Reads a numeral with these separators.', record(SEPARATORS)),
  fromEpoch: about('Reads a count since 1970 as a Date.', choice('seconds', 'milliseconds')),
  timestamp: about(
    'Reads a time stamp as a Date, in this zone if it has no offset.',
    record({ zone: TEXT, ambiguous: SIDE, nonexistent: SIDE }),
  ),
  parseDate: about('Reads text in a pattern as a Date.', DATES),
  formatDate: about('Writes a Date in a pattern.', DATES),
  lookup: about("Gives the table's value for a key.", record({ table: { type: 'object' }, fallback: ANY }, 'table')),
  ranges: about(
    'Gives the value of the first band that holds a number.',
    record({ bands: listOf(record({ min: NUMBER, max: NUMBER, value: ANY }, 'value')), fallback: ANY }, 'bands'),
  ),
  minLength: about('The fewest characters or items.', INTEGER),
  maxLength: about('The most characters or items.', INTEGER),
  min: about('The least number, or the earliest ISO 8601 date.', either(NUMBER, TEXT)),
  max: about('The greatest number, or the latest ISO 8601 date.', either(NUMBER, TEXT)),
  oneOf: about('Refuses any other value.', { ...listOf(either(TEXT, NUMBER, BOOLEAN, { type: 'null' })), minItems: 1 }),
  matches: about(
    'Refuses text in which a regular expression finds no match.',
    either(TEXT, record({ pattern: TEXT, flags: TEXT, message: TEXT }, 'pattern')),
  ),
  expression: about('Gives the value of a CEL expression over value, source and context.', TEXT),
  filter: about('Keeps the items for which an expression holds.', TEXT),
  keepIf: about('Makes the value absent unless an expression holds.', TEXT),
  refine: about(
    'Refuses a value unless an expression holds.',
    record({ test: TEXT, message: TEXT, path: PATH }, 'test', 'message'),
  ),
  sortBy: about(
    'Sorts a list by the key at this path.',
    either(PATH, record({ key: PATH, direction: choice('asc', 'desc') }, 'key')),
  ),
  uniqueBy: about('Keeps the first item for each key at this path.', PATH),
  indexBy: about('Makes a record of a list, with each item under its key at this path.', PATH),
  groupBy: about('Makes a record of a list, with the items that have one key under it.', PATH),
  withIndex: about(
    'Gives each item this field, which holds its index.',
    either(TEXT, record({ field: TEXT, start: INTEGER }, 'field')),
  ),
  withPartner: about(
    'Takes a tuple of two lists, and gives each item of the first a field that holds its partner in the second.',
    record({ field: TEXT, key: PATH, partnerKey: PATH, optional: BOOLEAN }, 'field', 'key', 'partnerKey'),
  ),
  fromJoin: about('Makes nested objects of the flat rows of a SQL JOIN.', JOIN_LEVEL),
  keys: about('Runs check points on each key of a record.', VIA),
  chain: about('Runs check points in order.', VIA),
  each: about('Runs check points on each item of a list.', VIA),
  values: about('Runs check points on each value of a record.', VIA),
  ifPresent: about('Runs check points unless the value is absent or null.', VIA),
  ifSome: about('Runs check points on the value in an fp-ts Option, and lets none by.', VIA),
  withMessage: about(
    'Runs check points, and gives their errors this message.',
    record({ via: VIA, message: TEXT }, 'via', 'message'),
  ),
  concat: about('Runs each on the same value, and joins the lists that they give.', listOf(VIA)),
  twoWay: about('Check points for each direction.', record({ forth: VIA, back: VIA }, 'forth', 'back')),
  nested: about('Runs a mapping, named or written here, on a decoded value.', USED),
  decode: about('Decodes wire data by a codec or a mapping.', TEXT),
  load: about('Asks a source in the environment, with the value as its key.', TEXT),
  lazy: about('Gives a TaskEither that runs these check points when it is first run.', VIA),
} as const

const CONDITIONS = {
  when: about('A CEL condition over source and context.', TEXT),
  groups: about('Runs only when one of these groups is configured.', oneOrMore(TEXT)),
}

/** A route has exactly one of these keys. */
export const STARTS = ['from', 'tuple', 'rest', 'value', 'expression'] as const

export const ROUTE: Form = either(
  PATH,
  record({
    from: about('A source path, or a list of paths of which the first that has a value is read.', oneOrMore(PATH)),
    tuple: about('Source paths, whose values are read as one list.', { ...listOf(PATH), minItems: 1 }),
    rest: about('Reads the keys that no other route reads.', { type: 'boolean', enum: [true] }),
    value: about('A constant.', ANY),
    expression: about('A CEL expression over source and context.', TEXT),
    via: about('The check points that the value goes through.', VIA),
    ...CONDITIONS,
  }),
)

export const INCLUDE: Form = either(
  TEXT,
  record(
    {
      mapping: TEXT,
      from: about('The object in the source that the fragment reads.', PATH),
      to: about('The object in the target that it fills.', PATH),
      prefix: about('Stands before each source key that the fragment reads.', TEXT),
      ...CONDITIONS,
    },
    'mapping',
  ),
)

export const COLUMN_TYPES = ['text', 'integer', 'number', 'boolean', 'date'] as const

const COLUMN_TYPE = choice(...COLUMN_TYPES, ...COLUMN_TYPES.map((type) => `${type}?`))

const COLUMN = either(COLUMN_TYPE, record({ type: COLUMN_TYPE, ...SEPARATORS, ...DATE_SETTINGS }, 'type'))

/** The name of a codec, a reference to a schema in another file, or a JSON Schema. */
const CODEC = either(TEXT, { type: 'object' })

export const MAPPING_KEYS: Readonly<Record<string, Form>> = {
  source: about('A JSON Schema, a file that has one, or the name of a codec. Without one, any input is read.', CODEC),
  columns: about(
    'In place of a source: the type of each column. After "?", it may be blank or missing.',
    tableOf(COLUMN),
  ),
  target: about(
    'A JSON Schema, a file that has one, or the name of a codec. Without one, the routes make the target.',
    CODEC,
  ),
  match: about(
    'In place of all the other keys: chooses a mapping by the value of a tag in the source.',
    record({ tag: PATH, cases: tableOf(USED), fallback: USED }, 'tag', 'cases'),
  ),
  extends: about('The mapping whose codecs, routes and hooks this one starts from.', TEXT),
  include: about('Mappings whose routes are added.', ref('includes')),
  auto: about('Routes the other fields by name.', either(BOOLEAN, record({ using: oneOrMore(TEXT) }, 'using'))),
  routes: about('For each target path, its route or a list of routes.', tableOf(ref('routes'))),
  ignore: about('Optional target fields that stay absent.', either(PATH, listOf(PATH))),
  strict: about('Makes undeclared source keys errors.', BOOLEAN),
  before: about('Check points for the whole source.', VIA),
  after: about('Check points for the whole target.', VIA),
}

const DESCRIPTION = about('A note for people.', TEXT)

export const MAPPING: Form = record({ description: DESCRIPTION, ...MAPPING_KEYS })

export const FILE: Form = record(
  {
    $schema: TEXT,
    version: about('The version of the format.', { type: 'integer', enum: [1] }),
    ...MAPPING.properties,
    mappings: about('Further mappings, by name.', tableOf(ref('mapping'))),
  },
  'version',
)

const oneOfKeys = (...keys: ReadonlyArray<string>): object => ({
  oneOf: keys.map((key) => ({ properties: { [key]: ANY }, required: [key] })),
})

/** What the reader checks in code, and what it leaves to the environment, is added here. */
export const schemaOf = (): Readonly<Record<string, unknown>> => ({
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'routelens mapping file',
  ...FILE,
  definitions: {
    mapping: MAPPING,
    joinLevel: JOIN_LEVEL,
    includes: either(INCLUDE, listOf(INCLUDE)),
    routes: { anyOf: [ref('route'), { ...listOf(ref('route')), minItems: 1 }] },
    route: {
      anyOf: ROUTE.anyOf?.map((form) => (form.type === 'object' ? { ...form, ...oneOfKeys(...STARTS) } : form)),
    },
    via: { anyOf: [ref('checkPoint'), listOf(ref('checkPoint'))] },
    checkPoint: {
      anyOf: [
        choice(...PLAIN),
        about('A check point in the environment.', TEXT),
        {
          type: 'object',
          minProperties: 1,
          maxProperties: 1,
          properties: { ...ARGUMENTS, nested: { ...ARGUMENTS.nested, ...either(TEXT, ref('mapping')) } },
        },
      ],
    },
  },
})
