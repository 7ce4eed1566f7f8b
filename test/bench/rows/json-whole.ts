import { pipe } from 'fp-ts/lib/function.js'
import * as t from 'io-ts'
import * as M from '../../../src/Mapping.js'
import { againstBoth, payloadOf } from '../json.js'
import { issue } from '../workloads.js'

export const about = 'a GitHub issue as text, kept whole as `t.UnknownRecord`, against `JSON.parse` and `decode`'
export const target = 1.15

export const inputs = () => [payloadOf({ issue: issue() })]
export const bad = () => payloadOf({ issue: 7 })
export const contenders = againstBoth(() => pipe(M.from(t.type({ issue: t.UnknownRecord })), M.auto(), M.build))
