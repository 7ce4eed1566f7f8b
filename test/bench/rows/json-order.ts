import { againstParse, PARSE, payloadOf } from '../json.js'
import { orderMapping } from '../mappings.js'
import { order } from '../workloads.js'

export const about = '`Json.decode` of the bytes of an order of 1,000 lines, all of it read'
export const target = 0.5
export const relativeTo = PARSE

export const inputs = () => [payloadOf(order(1000))]
export const bad = () => payloadOf({ ...order(1), currency: 7 })
export const contenders = againstParse(orderMapping)
