import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as z from 'zod'
import * as C from '../../../src/CheckPoint.js'
import * as M from '../../../src/Mapping.js'
import { isObject, outcome, refused, wrong } from '../careful.js'
import { compiled } from '../compiled-zod.js'
import { copiesOf } from '../workloads.js'

export const about = '100 events of a union of 8, by `match`'
export const target = 2

/** For each tag: the key of its own text field, and what that is renamed to. */
const KINDS = {
  opened: ['opened_by', 'opener'],
  closed: ['closed_by', 'closer'],
  labeled: ['label_name', 'label'],
  assigned: ['assignee_login', 'assignee'],
  renamed: ['new_title', 'title'],
  locked: ['lock_reason', 'reason'],
  commented: ['comment_body', 'text'],
  merged: ['commit_id', 'commit'],
}
const kinds = Object.entries(KINDS)

const events = Array.from({ length: 100 }, (_, i) => {
  const [type, [key]] = kinds[(i * 5) % kinds.length]
  return { type, event_id: i, [key]: `text ${i}` }
})
export const inputs = () => copiesOf({ events })
export const bad = () => ({ events: [{ type: 'merged', event_id: 1, commit_id: 7 }] })

const textAt = (event, i, key, value, errors) => {
  if (typeof value !== 'string') errors.push(wrong(['events', i, key], 'string', value))
  return value
}

const eventByHand = (event, i, errors) => {
  if (!isObject(event)) return errors.push(wrong(['events', i], 'object', event))
  const { type, event_id: id } = event
  if (typeof id !== 'number') errors.push(wrong(['events', i, 'event_id'], 'number', id))
  switch (type) {
    case 'opened':
      return { type, id, opener: textAt(event, i, 'opened_by', event.opened_by, errors) }
    case 'closed':
      return { type, id, closer: textAt(event, i, 'closed_by', event.closed_by, errors) }
    case 'labeled':
      return { type, id, label: textAt(event, i, 'label_name', event.label_name, errors) }
    case 'assigned':
      return { type, id, assignee: textAt(event, i, 'assignee_login', event.assignee_login, errors) }
    case 'renamed':
      return { type, id, title: textAt(event, i, 'new_title', event.new_title, errors) }
    case 'locked':
      return { type, id, reason: textAt(event, i, 'lock_reason', event.lock_reason, errors) }
    case 'commented':
      return { type, id, text: textAt(event, i, 'comment_body', event.comment_body, errors) }
    case 'merged':
      return { type, id, commit: textAt(event, i, 'commit_id', event.commit_id, errors) }
    default:
      return errors.push(wrong(['events', i, 'type'], 'a known type', type))
  }
}

const TRANSFORMS = {
  opened: (raw) => ({ type: raw.type, id: raw.event_id, opener: raw.opened_by }),
  closed: (raw) => ({ type: raw.type, id: raw.event_id, closer: raw.closed_by }),
  labeled: (raw) => ({ type: raw.type, id: raw.event_id, label: raw.label_name }),
  assigned: (raw) => ({ type: raw.type, id: raw.event_id, assignee: raw.assignee_login }),
  renamed: (raw) => ({ type: raw.type, id: raw.event_id, title: raw.new_title }),
  locked: (raw) => ({ type: raw.type, id: raw.event_id, reason: raw.lock_reason }),
  commented: (raw) => ({ type: raw.type, id: raw.event_id, text: raw.comment_body }),
  merged: (raw) => ({ type: raw.type, id: raw.event_id, commit: raw.commit_id }),
}

export const contenders = {
  hand: () => (input) => {
    if (!isObject(input)) return refused(input)
    const { events } = input
    if (!Array.isArray(events)) return outcome([wrong(['events'], 'array', events)])
    const errors = []
    const mapped = new Array(events.length)
    for (let i = 0; i < events.length; i++) mapped[i] = eventByHand(events[i], i, errors)
    return outcome(errors, { events: mapped })
  },

  routelens: () => {
    const cases = kinds.map(([tag, [key, name]]) => {
      const Raw = t.type({ type: t.literal(tag), event_id: t.number, [key]: t.string })
      const Event = t.type({ type: t.literal(tag), id: t.number, [name]: t.string })
      const mapping = pipe(M.between(Raw, Event), M.routes({ type: 'type', id: 'event_id', [name]: key }), M.build)
      return { tag, Raw, Event, mapping }
    })
    const listOf = (codecs) => t.type({ events: t.array(t.union(codecs)) })
    const toEvent = M.match('type', Object.fromEntries(cases.map(({ tag, mapping }) => [tag, mapping])))
    return pipe(
      M.between(listOf(cases.map(({ Raw }) => Raw)), listOf(cases.map(({ Event }) => Event))),
      M.route('events', C.each(C.nested(toEvent)), 'events'),
      M.build,
    ).decode
  },

  zod: () => {
    const members = kinds.map(([tag, [key]]) =>
      z.object({ type: z.literal(tag), event_id: z.number(), [key]: z.string() }).transform(TRANSFORMS[tag]),
    )
    return compiled(z.object({ events: z.array(z.discriminatedUnion('type', members)) }))
  },
}
