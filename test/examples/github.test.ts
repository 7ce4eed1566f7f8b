import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { root } from '../docs/pages.js'
import { right } from '../support/results.js'

const webhooks = createRequire(import.meta.url)('@octokit/webhooks-examples')
const payloadsOf = (name) => webhooks.find((webhook) => webhook.name === name).examples

let example
beforeAll(async () => {
  vi.spyOn(console, 'log').mockImplementation(() => {})
  example = await import('../../docs/examples/github.js')
})
afterAll(() => vi.restoreAllMocks())

const byHand = ({ action, repository }, ticket) => ({
  action,
  project: repository.full_name,
  number: ticket.number,
  title: ticket.title.trim(),
  description: ticket.body?.trim() ?? '',
  url: ticket.html_url,
  state: ticket.state ?? 'open',
  author: ticket.user.login,
  assignees: ticket.assignees.map(({ login }) => login),
  tags: ticket.labels?.map(({ name }) => name) ?? [],
  createdAt: new Date(ticket.created_at),
  closedAt: ticket.closed_at && new Date(ticket.closed_at),
})

test('every real issues payload maps as it does by hand', () => {
  const payloads = payloadsOf('issues')
  expect(payloads.length).toBeGreaterThan(20)
  expect(payloads.map(example.toIssue.decode).map(right)).toStrictEqual(
    payloads.map((payload) => ({ kind: 'issue', ...byHand(payload, payload.issue), comments: payload.issue.comments })),
  )
})

test('every real pull_request payload maps as it does by hand', () => {
  const payloads = payloadsOf('pull_request')
  expect(payloads.length).toBeGreaterThan(20)
  expect(payloads.map(example.toPullRequest.decode).map(right)).toStrictEqual(
    payloads.map(({ pull_request: pull, ...event }) => ({
      kind: 'pull request',
      ...byHand(event, pull),
      draft: pull.draft,
      branch: { from: pull.head.ref, into: pull.base.ref },
      changedLines: pull.additions + pull.deletions,
    })),
  )
})

test('npm start shows one result, the counts, and the errors of a damaged payload', () => {
  const env = { ...process.env, FORCE_COLOR: '0' }
  const output = execFileSync('npm', ['start', '--silent'], { cwd: root, env, encoding: 'utf8' })
  expect(output).toContain("branch: { from: 'changes', into: 'master' }")
  expect(output).toContain(`\nissues: ${payloadsOf('issues').length} mapped, 0 refused\n`)
  expect(output).toContain(`\npull_request: ${payloadsOf('pull_request').length} mapped, 0 refused\n`)
  expect(output.match(/^\S+ -> [^:]+/gm)).toEqual([
    'pull_request.created_at -> createdAt',
    'pull_request.labels[0].name -> tags[0]',
    'pull_request.head.ref -> branch.from',
    'pull_request.title -> title',
  ])
})
