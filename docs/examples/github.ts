// Maps real GitHub webhook payloads to a tracker's own types. Run it with `npm start`.
// The payloads are those of @octokit/webhooks-examples (MIT licence, github.com/octokit/webhooks).
import { createRequire } from 'node:module'
import type { WebhookDefinition } from '@octokit/webhooks-examples'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as K from 'routelens/Codec'
import * as M from 'routelens/Mapping'
import { draw } from 'routelens/MappingError'

const State = t.keyof({ open: null, closed: null })

// What GitHub sends, as far as we read it. A payload has some hundreds of fields.

const ticketOnGitHub = {
  number: t.Int,
  title: t.string,
  body: K.nullable(t.string),
  html_url: t.string,
  user: t.type({ login: t.string }),
  assignees: t.array(t.type({ login: t.string })),
  created_at: K.isoDate,
  closed_at: K.nullable(K.isoDate),
  // `pinned` and `unpinned` events come without these two.
  state: t.union([State, t.undefined]),
  labels: t.union([t.array(t.type({ name: t.string, color: t.string })), t.undefined]),
}

const event = { action: t.string, repository: t.type({ full_name: t.string }) }

const IssuesEvent = t.type({ ...event, issue: t.type({ ...ticketOnGitHub, comments: t.Int }) })

const PullRequestEvent = t.type({
  ...event,
  pull_request: t.type({
    ...ticketOnGitHub,
    draft: t.boolean,
    head: t.type({ ref: t.string }),
    base: t.type({ ref: t.string }),
    additions: t.Int,
    deletions: t.Int,
  }),
})

// What we keep. An issue and a pull request are both tickets.

const ticket = {
  number: t.Int,
  title: t.string,
  description: t.string,
  url: t.string,
  state: State,
  author: t.string,
  assignees: t.array(t.string),
  tags: t.array(t.string),
  createdAt: K.date,
  closedAt: K.nullable(K.date),
}

const Issue = t.type({ kind: t.literal('issue'), action: t.string, project: t.string, ...ticket, comments: t.Int })

const PullRequest = t.type({
  kind: t.literal('pull request'),
  action: t.string,
  project: t.string,
  ...ticket,
  draft: t.boolean,
  branch: t.type({ from: t.string, into: t.string }),
  changedLines: t.number,
})

// The mappings. Take a route away, or mistype a path, and this file no longer compiles.

/** The fragment that both events share. */
const toTicket = pipe(
  M.between(t.type(ticketOnGitHub), t.type(ticket)),
  M.auto(), // number, created_at -> createdAt, closed_at -> closedAt
  M.routes({ url: 'html_url', author: 'user.login', assignees: 'assignees.*.login' }),
  M.route('title', C.trim, C.nonEmpty, 'title'),
  M.route('body', C.orElse(''), C.trim, 'description'),
  M.route('labels.*.name', C.orElse([]), 'tags'),
  M.compute(({ state, closed_at }) => state ?? (closed_at === null ? 'open' : 'closed'), 'state'),
  M.build,
)

export const toIssue = pipe(
  M.between(IssuesEvent, Issue),
  M.constant('issue', 'kind'),
  M.routes({ action: 'action', project: 'repository.full_name', comments: 'issue.comments' }),
  M.include(toTicket, { from: 'issue' }),
  M.build,
)

export const toPullRequest = pipe(
  M.between(PullRequestEvent, PullRequest),
  M.constant('pull request', 'kind'),
  M.routes({ action: 'action', project: 'repository.full_name', draft: 'pull_request.draft' }),
  M.include(toTicket, { from: 'pull_request' }),
  M.routes({ 'branch.from': 'pull_request.head.ref', 'branch.into': 'pull_request.base.ref' }),
  M.compute(({ pull_request }) => pull_request.additions + pull_request.deletions, 'changedLines'),
  M.build,
)

// The run. Each mapping compiles itself to one function when it is first used.

const webhooks: ReadonlyArray<WebhookDefinition> = createRequire(import.meta.url)('@octokit/webhooks-examples')
const payloadsOf = (name: string) => webhooks.flatMap((webhook) => (webhook.name === name ? webhook.examples : []))
const show = E.match(draw, (value: unknown) => value)

const results = {
  issues: payloadsOf('issues').map(toIssue.decode),
  pull_request: payloadsOf('pull_request').map(toPullRequest.decode),
}

const closing = payloadsOf('pull_request').find((payload) => 'action' in payload && payload.action === 'closed')
console.log('One pull_request payload, mapped:\n')
console.log(show(toPullRequest.decode(closing)))

console.log('\nAll of them:\n')
for (const [name, all] of Object.entries<ReadonlyArray<E.Either<unknown, unknown>>>(results)) {
  console.log(`${name}: ${all.filter(E.isRight).length} mapped, ${all.filter(E.isLeft).length} refused`)
}

const damaged = JSON.parse(JSON.stringify(closing))
damaged.pull_request.title = '   '
damaged.pull_request.created_at = '2023-02-30T00:00:00Z'
damaged.pull_request.labels[0].name = 404
delete damaged.pull_request.head.ref

console.log('\nThe same payload, damaged in four places:\n')
console.log(show(toPullRequest.decode(damaged)))
