import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as A from 'routelens/Async'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import * as Spec from 'routelens/Spec'
import { left, right } from '../support/results.js'

const Client = t.type({ name: t.string, code: t.string })
export const Order = t.intersection([
  t.type({ client: Client, qty: t.number, price: t.number }),
  t.partial({ note: t.string, tags: t.array(t.string) }),
])
export const Invoice = t.intersection([
  t.type({ customer: Client, kind: t.keyof({ retail: null, trade: null }), total: t.number }),
  t.partial({ note: t.string }),
])
const Stamped = t.type({ created_at: K.isoDate })
const Stamps = t.type({ createdAt: K.date })
const Tag = t.type({ tag_name: t.string })
const Label = t.type({ text: t.string })
const Country = t.type({ name: t.string, currency: t.string })
const countries = { NO: { name: 'Norway', currency: 'NOK' }, JP: { name: 'Japan', currency: 'JPY' } }

/** The files in v1/ rely on every name here. */
export const env = {
  codecs: {
    Order,
    Invoice,
    Tag,
    Label,
    Moment: K.isoDate,
    Post: t.type({ post_id: t.number, created_at: K.isoDate, tags: t.array(Tag) }),
    Article: t.intersection([
      t.type({ postId: t.number, createdAt: K.date, tags: t.array(Label) }),
      t.partial({ draft: t.boolean }),
    ]),
    Event: t.type({ at: K.isoDate, count: t.number }),
  },
  checkPoints: {
    shout: (text) => E.right(`${text}!`),
    pad:
      ({ width }) =>
      (text) =>
        E.right(text.padStart(width, '0')),
  },
  mappings: { stamps: pipe(M.between(Stamped, Stamps), M.auto(), M.build) },
  sources: {
    countries: A.source({ name: 'countries', codec: Country, load: (code) => TE.right(countries[code]) }),
    rates: A.source({ name: 'rates', codec: t.number, load: (code) => TE.right({ NOK: 11, JPY: 160 }[code]) }),
  },
  functions: { initials: (...names) => names.map((name) => name[0]).join('') },
}

export const order = { client: { name: 'Åse Müller', code: ' am-1 ' }, qty: 3, price: 2.5, note: 'by noon' }

/** The mapping of a file whose first line is `version: 1`. */
export const mappingOf = (body, names = env) => right(Spec.parse(`version: 1\n${body}`, names))

/** Each error as `line:column message`. */
export const placed = (result) =>
  left(result).map(({ position, message }) => `${position?.line}:${position?.column} ${message}`)

export const faultsOf = (body, names = env) => placed(Spec.parse(`version: 1\n${body}`, names))
