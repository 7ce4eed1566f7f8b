// The mapping alone, for the libraries that only validate. They pass dates as text, and are not asked to check them.
export const toUser = (row) => ({
  userId: row.user_id,
  firstName: row.first_name,
  lastName: row.last_name,
  email: row.email,
  age: row.age,
  isActive: row.is_active,
  isAdmin: row.is_admin,
  city: row.city,
  zipCode: row.zip_code,
  score: row.score,
})

export const toIssue = (raw) => ({
  id: raw.id,
  nodeId: raw.node_id,
  number: raw.number,
  title: raw.title,
  htmlUrl: raw.html_url,
  state: raw.state,
  locked: raw.locked,
  comments: raw.comments,
  authorAssociation: raw.author_association,
  description: raw.body ?? '',
  createdAt: new Date(raw.created_at),
  updatedAt: new Date(raw.updated_at),
  closedAt: raw.closed_at === null ? null : new Date(raw.closed_at),
  author: { name: raw.user.login, id: raw.user.id, avatarUrl: raw.user.avatar_url },
  labels: raw.labels.map((label) => ({ id: label.id, title: label.name, color: label.color })),
  assignees: raw.assignees.map((user) => user.login),
  milestone: raw.milestone === null ? null : raw.milestone.title,
})

export const toLine = (row) => ({ sku: row.sku, name: row.product_name, quantity: row.qty, unitPrice: row.unit_price })

export const toOrder = (raw) => ({ orderId: raw.order_id, currency: raw.currency, lines: raw.lines.map(toLine) })
