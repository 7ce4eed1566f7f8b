// One operation on the issue, in a process of its own. It must give the right answer before it is timed.
import assert from 'node:assert/strict'
import * as M from '../../src/Mapping.js'
import * as Spec from '../../src/Spec.js'
import * as hand from './contenders/hand.js'
import { issueCodecs, issueMapping } from './mappings.js'
import { offer } from './time.js'
import { copiesOf, issue } from './workloads.js'

const FILE = `
version: 1
source: Raw
target: Issue
auto: true
routes:
  description: { from: body, via: [{ orElse: '' }] }
  createdAt: { from: created_at, via: [isoDate] }
  updatedAt: { from: updated_at, via: [isoDate] }
  closedAt: { from: closed_at, via: [{ ifPresent: isoDate }] }
  author.name: user.login
  author.id: user.id
  author.avatarUrl: user.avatar_url
  labels: { from: labels, via: [{ each: { nested: label } }] }
  assignees: assignees.*.login
  milestone: { from: milestone.title, via: [{ orElse: null }] }
mappings:
  label: { source: RawLabel, target: Label, auto: true, routes: { title: name } }
`

const payloads = copiesOf(issue())
const views = payloads.map((payload) => hand.issue(payload).value)
const [payload] = payloads
const [view] = views
const mapping = issueMapping()
const mapped = (run) => [run, payloads, (result) => assert.deepEqual(result, view)]

/** For each operation: its function, its inputs, and a test of its result. */
const operations = {
  decode: () => mapped(mapping.decode),
  reverse: () => [M.reverse(mapping).right.decode, views, (wire) => assert.deepEqual(mapping.decode(wire).right, view)],
  into: () => mapped(M.into(mapping, { ...view, title: 'old' })),
  putBack: () => [
    (original) => M.putBack(mapping, original)({ ...view, title: 'new' }),
    payloads,
    (result) => assert.deepEqual(result, { ...payload, title: 'new' }),
  ],
  file: () => mapped(Spec.parse(FILE, { codecs: issueCodecs() }).right.decode),
  configure: () => mapped((input) => M.configure({ context: input })(mapping).decode(input)),
  define: () => mapped((input) => issueMapping().decode(input)),
  'define-interpreted': () => mapped((input) => M.configure({ compile: false })(issueMapping()).decode(input)),
}

const [run, inputs, check] = operations[process.argv[2]]()
check(run(inputs[0]).right)
offer(run, inputs)
