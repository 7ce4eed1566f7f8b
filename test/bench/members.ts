// The mappings as tables, for the two libraries that map member by member and validate nothing.
// A member is a source key, a function of the source, or a key and the table of its elements.
const date = (key) => (raw) => (raw[key] === null ? null : new Date(raw[key]))
const same = (...keys) => Object.fromEntries(keys.map((key) => [key, key]))

export const tables = [
  {
    userId: 'user_id',
    firstName: 'first_name',
    lastName: 'last_name',
    isActive: 'is_active',
    isAdmin: 'is_admin',
    zipCode: 'zip_code',
    ...same('email', 'age', 'city', 'score'),
  },
  {
    ...same('id', 'number', 'title', 'state', 'locked', 'comments'),
    nodeId: 'node_id',
    htmlUrl: 'html_url',
    authorAssociation: 'author_association',
    description: (raw) => raw.body ?? '',
    createdAt: date('created_at'),
    updatedAt: date('updated_at'),
    closedAt: date('closed_at'),
    author: ['user', { name: 'login', id: 'id', avatarUrl: 'avatar_url' }],
    labels: ['labels', { id: 'id', title: 'name', color: 'color' }],
    assignees: (raw) => raw.assignees.map((user) => user.login),
    milestone: (raw) => raw.milestone?.title ?? null,
  },
  {
    orderId: 'order_id',
    currency: 'currency',
    lines: ['lines', { sku: 'sku', name: 'product_name', quantity: 'qty', unitPrice: 'unit_price' }],
  },
]
