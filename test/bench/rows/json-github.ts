import { createRequire } from 'node:module'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from '../../../src/Mapping.js'
import { againstParse, PARSE, payloadOf } from '../json.js'

export const about = '`Json.decode` of the bytes of each GitHub `issues` webhook, of which 8 fields are read'
export const target = 0.7
export const relativeTo = PARSE

const { examples } = createRequire(import.meta.url)('@octokit/webhooks-examples').find(({ name }) => name === 'issues')
export const inputs = () => examples.map(payloadOf)
export const bad = () => payloadOf({ ...examples[0], sender: null })

const { string, number } = t
const user = t.type({ login: string })
const issue = t.type({ number, title: string, html_url: string, user })
const Event = t.type({ action: string, issue, repository: t.type({ id: number, full_name: string }), sender: user })

export const contenders = againstParse(() =>
  pipe(
    M.from(Event),
    M.routes({ action: 'action', number: 'issue.number', title: 'issue.title', url: 'issue.html_url' }),
    M.routes({ author: 'issue.user.login', by: 'sender.login', 'repo.id': 'repository.id' }),
    M.route('repository.full_name', 'repo.name'),
    M.build,
  ),
)
