// Runs every `@example` in the source, and asserts its `// =>` results as pages.test.ts does.
// test/tools/api.test.ts compiles them, and fails if an export has none.
import { expect, test } from 'vitest'
import { examplePages, examplesIn } from './comments.js'
import { runPage } from './run.js'

/** What the examples of `SpecFile` read. */
const files = { 'user.yaml': '{ version: 1, routes: { name: login } }' }

for (const page of examplePages()) test(page.path, () => runPage(page, files))

const commented = (last: string) => `
/** @example C.trim(' a ') // => E.right('a') */
/**
 * @example const text = ' b '
 * @example
 * const text = ' c '
 * C.trim(text) // => ${last}
 */`

test('keeps the examples of a file apart', async () => {
  await expect(runPage(examplesIn('src/Sample.ts', commented(`E.right('c')`)))).resolves.toBeUndefined()
})

test('names the line of a wrong result', async () => {
  await expect(runPage(examplesIn('src/Sample.ts', commented(`E.right('b')`)))).rejects.toThrow('src/Sample.ts:7')
})
