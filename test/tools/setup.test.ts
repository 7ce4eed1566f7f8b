import * as byName from 'routelens/Point'
import { expect, test } from 'vitest'
import * as byPath from '../../src/Point.js'

// Without test/vitest.config.ts, `routelens` names the last build in dist/, which may be stale.
test('the tests run on src', () => {
  expect(byName.lens, 'run `npm test`, which gives vitest its configuration').toBe(byPath.lens)
})
