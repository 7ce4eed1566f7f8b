// The inputs. The issue is a real payload from @octokit/webhooks-examples (MIT, the Octokit contributors).
import { createRequire } from 'node:module'

const flat = {
  user_id: 7,
  first_name: 'Ada',
  last_name: 'Lovelace',
  email: 'ada@example.com',
  age: 36,
  is_active: true,
  is_admin: false,
  city: 'London',
  zip_code: 'W1',
  score: 98.5,
}

export const issue = () =>
  createRequire(import.meta.url)('@octokit/webhooks-examples')
    .find(({ name }) => name === 'issues')
    .examples.find(({ action }) => action === 'reopened').issue

export const order = (length) => ({
  order_id: 'o-1',
  currency: 'EUR',
  lines: Array.from({ length }, (_, i) => ({
    sku: `sku-${i}`,
    product_name: `Product ${i}`,
    qty: 1 + (i % 5),
    unit_price: 0.5 + i,
  })),
})

const damaged = (real) => ({
  ...real,
  title: 7,
  user: { ...real.user, id: 'seven' },
  labels: [{ ...real.labels[0], name: null }],
})

/** For each workload: the function of a contender that runs it, and its input. */
export const workloads = {
  flat: ['flat', () => flat],
  issue: ['issue', issue],
  order: ['order', () => order(1000)],
  errors: ['issue', () => damaged(issue())],
}

/** Separate copies, as they would come off the wire, so that no engine can treat its input as a constant. */
export const copiesOf = (value, length = 8) => Array.from({ length }, () => JSON.parse(JSON.stringify(value)))
