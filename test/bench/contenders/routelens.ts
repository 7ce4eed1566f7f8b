import { issueMapping, orderMapping, userMapping } from '../mappings.js'

export const [flat, issue, order] = [userMapping, issueMapping, orderMapping].map((make) => make().decode)
export const valueOf = (result) => result.right
export const errorCount = (result) => result.left.length
