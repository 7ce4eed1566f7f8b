import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from '../../src/CheckPoint.js'
import * as K from '../../src/Codec.js'
import * as M from '../../src/Mapping.js'
import { schemasIn } from './schemas.js'

const { string, number, boolean } = t
const state = t.keyof({ open: null, closed: null })

export const sources = () =>
  schemasIn({ object: t.type, array: t.array, nullable: K.nullable, string, number, boolean, state })

export const userMapping = () => {
  const User = t.type({
    userId: number,
    firstName: string,
    lastName: string,
    email: string,
    age: number,
    isActive: boolean,
    isAdmin: boolean,
    city: string,
    zipCode: string,
    score: number,
  })
  return pipe(M.between(sources().Flat, User), M.auto(), M.build)
}

export const issueCodecs = () => {
  const Label = t.type({ id: number, title: string, color: string })
  const Issue = t.type({
    id: number,
    nodeId: string,
    number,
    title: string,
    htmlUrl: string,
    state,
    locked: boolean,
    comments: number,
    authorAssociation: string,
    description: string,
    createdAt: K.date,
    updatedAt: K.date,
    closedAt: K.nullable(K.date),
    author: t.type({ name: string, id: number, avatarUrl: string }),
    labels: t.array(Label),
    assignees: t.array(string),
    milestone: K.nullable(string),
  })
  const Raw = sources().Issue
  return { Raw, RawLabel: Raw.props.labels.type, Issue, Label }
}

export const issueMapping = () => {
  const { Raw, RawLabel, Issue, Label } = issueCodecs()
  const toLabel = pipe(M.between(RawLabel, Label), M.auto(), M.route('name', 'title'), M.build)
  return pipe(
    M.between(Raw, Issue),
    M.auto(),
    M.route('body', C.orElse(''), 'description'),
    M.route('created_at', C.isoDate, 'createdAt'),
    M.route('updated_at', C.isoDate, 'updatedAt'),
    M.route('closed_at', C.ifPresent(C.isoDate), 'closedAt'),
    M.routes({ 'author.name': 'user.login', 'author.id': 'user.id', 'author.avatarUrl': 'user.avatar_url' }),
    M.route('labels', C.each(C.nested(toLabel)), 'labels'),
    M.route('assignees.*.login', 'assignees'),
    M.route('milestone.title', C.orElse(null), 'milestone'),
    M.build,
  )
}

export const lineMapping = (Row = sources().Order.props.lines.type) =>
  pipe(
    M.between(Row, t.type({ sku: string, name: string, quantity: number, unitPrice: number })),
    M.routes({ sku: 'sku', name: 'product_name', quantity: 'qty', unitPrice: 'unit_price' }),
    M.build,
  )

export const orderMapping = () => {
  const Line = t.type({ sku: string, name: string, quantity: number, unitPrice: number })
  const Order = t.type({ orderId: string, currency: string, lines: t.array(Line) })
  return pipe(
    M.between(sources().Order, Order),
    M.auto(),
    M.route('lines', C.each(C.nested(lineMapping())), 'lines'),
    M.build,
  )
}
