import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as C from 'routelens/CheckPoint'
import * as Lineage from 'routelens/Lineage'
import * as M from 'routelens/Mapping'
import { expect, test } from 'vitest'
import { faults, right } from '../support/results.js'

const Form = t.type({ mail: t.string, fee: t.number })
const toRecord = pipe(
  M.between(Form, t.type({ email: t.string, fee_cents: t.number })),
  M.route('mail', C.email, C.maxLength(30), C.annotate({ label: 'Your address', widget: 'email' }), 'email'),
  M.route(
    'fee',
    C.min(0),
    C.twoWay(
      C.map((euros) => euros * 100),
      C.map((cents) => cents / 100),
    ),
    C.annotate({ label: 'Yearly fee' }),
    'fee_cents',
  ),
  M.build,
)

test('one definition maps form to record and record to form, with a callback each way', () => {
  const [form, record] = [
    { mail: 'kim@example.com', fee: 12.5 },
    { email: 'kim@example.com', fee_cents: 1250 },
  ]
  expect(toRecord.decode(form)).toStrictEqual(E.right(record))
  expect(right(M.reverse(toRecord)).decode(record)).toStrictEqual(E.right(form))
})

test('several fields come out of one JSON text field, and go back into it', () => {
  const Settings = t.type({ theme: t.string, rows: t.number })
  const toForm = pipe(
    M.from(t.type({ settings: t.string })),
    M.route('settings', C.json, C.decode(Settings), 'settings'),
    M.build,
    M.compose(
      pipe(
        M.from(t.type({ settings: Settings })),
        M.routes({ look: 'settings.theme', pageSize: 'settings.rows' }),
        M.build,
      ),
    ),
  )
  const [record, form] = [{ settings: '{"theme":"dark","rows":20}' }, { look: 'dark', pageSize: 20 }]
  expect(toForm.decode(record)).toStrictEqual(E.right(form))
  expect(right(M.reverse(toForm)).decode(form)).toStrictEqual(E.right(record))
})

test('validation rules report every field', () => {
  expect(faults(toRecord.decode({ mail: 'kim', fee: -1 }))).toEqual([
    'invalid_value mail -> email',
    'invalid_value fee -> fee_cents',
  ])
})

test('a route carries form metadata', () => {
  expect(Lineage.routes(toRecord).map(({ sources, annotations }) => [sources, annotations])).toStrictEqual([
    [[['mail']], { label: 'Your address', widget: 'email' }],
    [[['fee']], { label: 'Yearly fee' }],
  ])
})
