import * as M from '../../../src/Mapping.js'
import { issueMapping, orderMapping, userMapping } from '../mappings.js'

export const [flat, issue, order] = [userMapping, issueMapping, orderMapping].map(
  (make) => M.configure({ compile: false })(make()).decode,
)
export { errorCount, valueOf } from './routelens.js'
