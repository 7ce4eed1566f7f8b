import * as S from 'sury'

const { string, number, boolean } = S
const date = string.with(S.to, S.date)

const User = S.object((s) => ({
  userId: s.field('user_id', number),
  firstName: s.field('first_name', string),
  lastName: s.field('last_name', string),
  email: s.field('email', string),
  age: s.field('age', number),
  isActive: s.field('is_active', boolean),
  isAdmin: s.field('is_admin', boolean),
  city: s.field('city', string),
  zipCode: s.field('zip_code', string),
  score: s.field('score', number),
}))

const Issue = S.object((s) => ({
  id: s.field('id', number),
  nodeId: s.field('node_id', string),
  number: s.field('number', number),
  title: s.field('title', string),
  htmlUrl: s.field('html_url', string),
  state: s.field('state', S.union(['open', 'closed'])),
  locked: s.field('locked', boolean),
  comments: s.field('comments', number),
  authorAssociation: s.field('author_association', string),
  description: s.field('body', S.nullable(string, '')),
  createdAt: s.field('created_at', date),
  updatedAt: s.field('updated_at', date),
  closedAt: s.field('closed_at', S.nullable(date)),
  author: s.field(
    'user',
    S.object((user) => ({
      name: user.field('login', string),
      id: user.field('id', number),
      avatarUrl: user.field('avatar_url', string),
    })),
  ),
  labels: s.field(
    'labels',
    S.array(
      S.object((label) => ({
        id: label.field('id', number),
        title: label.field('name', string),
        color: label.field('color', string),
      })),
    ),
  ),
  assignees: s.field('assignees', S.array(S.object((user) => user.field('login', string)))),
  milestone: s.field('milestone', S.nullable(S.object((milestone) => milestone.field('title', string)))),
}))

const Line = S.object((s) => ({
  sku: s.field('sku', string),
  name: s.field('product_name', string),
  quantity: s.field('qty', number),
  unitPrice: s.field('unit_price', number),
}))
const Order = S.object((s) => ({
  orderId: s.field('order_id', string),
  currency: s.field('currency', string),
  lines: s.field('lines', S.array(Line)),
}))

export const [flat, issue, order] = [User, Issue, Order].map((schema) => S.parseAsResult(schema))
export const valueOf = (result) => result.value
export const errorCount = (result) => Number(result.error !== undefined)
export const stopsAtFirstError = true
