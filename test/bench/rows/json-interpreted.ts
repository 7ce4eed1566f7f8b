import * as M from '../../../src/Mapping.js'
import { againstBoth, payloadOf } from '../json.js'
import { orderMapping } from '../mappings.js'
import { order } from '../workloads.js'

export const about = 'the same order as text with no code generation, against `JSON.parse` and `decode`'
export const target = 1.15

export const inputs = () => [payloadOf(order(1000))]
export const bad = () => payloadOf({ ...order(1), currency: 7 })
export const contenders = againstBoth(() => M.configure({ compile: false })(orderMapping()))
