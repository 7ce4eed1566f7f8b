// Runs the `ts` blocks of README.md and the pages in docs. A page's blocks are joined, in order, into one module.
// - A statement followed by `// => expression` must be strictly, deeply equal to it; after `const x = ...`, x must.
//   The expression may go on over more `//` lines.
// - A `text` block that follows a block with `console.log` must be what that block printed.
//
// Run one page:         npm test -- test/docs/pages.test.ts -t docs/errors.md
// Type-check one page:  npm test -- test/tools/docs.test.ts -t docs/errors.md
import { test } from 'vitest'
import { readPage, runnablePaths } from './pages.js'
import { runPage } from './run.js'

for (const path of runnablePaths()) test(path, () => runPage(readPage(path)))
