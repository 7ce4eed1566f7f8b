// A careful mapper by hand: it checks every field, collects every error with its path, and reads dates by `new Date`.
import { isObject, refused, wrong } from '../careful.js'

export const flat = (input) => {
  if (!isObject(input)) return refused(input)
  const errors = []
  const { user_id, first_name, last_name, email, age, is_active, is_admin, city, zip_code, score } = input
  if (typeof user_id !== 'number') errors.push(wrong(['user_id'], 'number', user_id))
  if (typeof first_name !== 'string') errors.push(wrong(['first_name'], 'string', first_name))
  if (typeof last_name !== 'string') errors.push(wrong(['last_name'], 'string', last_name))
  if (typeof email !== 'string') errors.push(wrong(['email'], 'string', email))
  if (typeof age !== 'number') errors.push(wrong(['age'], 'number', age))
  if (typeof is_active !== 'boolean') errors.push(wrong(['is_active'], 'boolean', is_active))
  if (typeof is_admin !== 'boolean') errors.push(wrong(['is_admin'], 'boolean', is_admin))
  if (typeof city !== 'string') errors.push(wrong(['city'], 'string', city))
  if (typeof zip_code !== 'string') errors.push(wrong(['zip_code'], 'string', zip_code))
  if (typeof score !== 'number') errors.push(wrong(['score'], 'number', score))
  if (errors.length > 0) return { ok: false, errors }
  return {
    ok: true,
    value: {
      userId: user_id,
      firstName: first_name,
      lastName: last_name,
      email,
      age,
      isActive: is_active,
      isAdmin: is_admin,
      city,
      zipCode: zip_code,
      score,
    },
  }
}

const dateAt = (key, text, errors) => {
  const date = typeof text === 'string' ? new Date(text) : undefined
  if (date === undefined || Number.isNaN(date.getTime())) errors.push(wrong([key], 'date', text))
  return date
}

export const issue = (input) => {
  if (!isObject(input)) return refused(input)
  const errors = []
  const { id, node_id, number, title, html_url, state, locked, comments, author_association, body, user, milestone } =
    input
  if (typeof id !== 'number') errors.push(wrong(['id'], 'number', id))
  if (typeof node_id !== 'string') errors.push(wrong(['node_id'], 'string', node_id))
  if (typeof number !== 'number') errors.push(wrong(['number'], 'number', number))
  if (typeof title !== 'string') errors.push(wrong(['title'], 'string', title))
  if (typeof html_url !== 'string') errors.push(wrong(['html_url'], 'string', html_url))
  if (state !== 'open' && state !== 'closed') errors.push(wrong(['state'], 'open or closed', state))
  if (typeof locked !== 'boolean') errors.push(wrong(['locked'], 'boolean', locked))
  if (typeof comments !== 'number') errors.push(wrong(['comments'], 'number', comments))
  if (typeof author_association !== 'string') errors.push(wrong(['author_association'], 'string', author_association))
  if (body !== null && typeof body !== 'string') errors.push(wrong(['body'], 'string or null', body))
  const createdAt = dateAt('created_at', input.created_at, errors)
  const updatedAt = dateAt('updated_at', input.updated_at, errors)
  const closedAt = input.closed_at === null ? null : dateAt('closed_at', input.closed_at, errors)

  let author
  if (isObject(user)) {
    if (typeof user.login !== 'string') errors.push(wrong(['user', 'login'], 'string', user.login))
    if (typeof user.id !== 'number') errors.push(wrong(['user', 'id'], 'number', user.id))
    if (typeof user.avatar_url !== 'string') errors.push(wrong(['user', 'avatar_url'], 'string', user.avatar_url))
    author = { name: user.login, id: user.id, avatarUrl: user.avatar_url }
  } else errors.push(wrong(['user'], 'object', user))

  const labels = []
  if (Array.isArray(input.labels)) {
    for (let i = 0; i < input.labels.length; i++) {
      const label = input.labels[i]
      if (!isObject(label)) errors.push(wrong(['labels', i], 'object', label))
      else {
        if (typeof label.id !== 'number') errors.push(wrong(['labels', i, 'id'], 'number', label.id))
        if (typeof label.name !== 'string') errors.push(wrong(['labels', i, 'name'], 'string', label.name))
        if (typeof label.color !== 'string') errors.push(wrong(['labels', i, 'color'], 'string', label.color))
        labels.push({ id: label.id, title: label.name, color: label.color })
      }
    }
  } else errors.push(wrong(['labels'], 'array', input.labels))

  const assignees = []
  if (Array.isArray(input.assignees)) {
    for (let i = 0; i < input.assignees.length; i++) {
      const assignee = input.assignees[i]
      if (!isObject(assignee)) errors.push(wrong(['assignees', i], 'object', assignee))
      else if (typeof assignee.login !== 'string')
        errors.push(wrong(['assignees', i, 'login'], 'string', assignee.login))
      else assignees.push(assignee.login)
    }
  } else errors.push(wrong(['assignees'], 'array', input.assignees))

  if (milestone !== null) {
    if (!isObject(milestone)) errors.push(wrong(['milestone'], 'object or null', milestone))
    else if (typeof milestone.title !== 'string') errors.push(wrong(['milestone', 'title'], 'string', milestone.title))
  }
  if (errors.length > 0) return { ok: false, errors }
  return {
    ok: true,
    value: {
      id,
      nodeId: node_id,
      number,
      title,
      htmlUrl: html_url,
      state,
      locked,
      comments,
      authorAssociation: author_association,
      description: body ?? '',
      createdAt,
      updatedAt,
      closedAt,
      author,
      labels,
      assignees,
      milestone: milestone === null ? null : milestone.title,
    },
  }
}

export const order = (input) => {
  if (!isObject(input)) return refused(input)
  const errors = []
  const { order_id, currency, lines: rows } = input
  if (typeof order_id !== 'string') errors.push(wrong(['order_id'], 'string', order_id))
  if (typeof currency !== 'string') errors.push(wrong(['currency'], 'string', currency))
  if (!Array.isArray(rows)) return { ok: false, errors: [...errors, wrong(['lines'], 'array', rows)] }
  const lines = new Array(rows.length)
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]
    if (!isObject(row)) {
      errors.push(wrong(['lines', i], 'object', row))
      continue
    }
    const { sku, product_name, qty, unit_price } = row
    if (typeof sku !== 'string') errors.push(wrong(['lines', i, 'sku'], 'string', sku))
    if (typeof product_name !== 'string') errors.push(wrong(['lines', i, 'product_name'], 'string', product_name))
    if (typeof qty !== 'number') errors.push(wrong(['lines', i, 'qty'], 'number', qty))
    if (typeof unit_price !== 'number') errors.push(wrong(['lines', i, 'unit_price'], 'number', unit_price))
    lines[i] = { sku, name: product_name, quantity: qty, unitPrice: unit_price }
  }
  return errors.length > 0 ? { ok: false, errors } : { ok: true, value: { orderId: order_id, currency, lines } }
}

export const valueOf = (result) => result.value
export const errorCount = (result) => result.errors.length
