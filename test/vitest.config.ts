import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const root = fileURLToPath(new URL('..', import.meta.url))

const project = (name, test) => ({
  root,
  resolve: {
    alias: [
      { find: /^routelens$/, replacement: `${root}src/index.ts` },
      { find: /^routelens\/(\w+)$/, replacement: `${root}src/$1.ts` },
      { find: /^#(fp-ts|monocle-ts)\/(\w+)$/, replacement: '$1/lib/$2.js' },
    ],
  },
  test: { name, testTimeout: Math.max(180_000, 1800 * Number(process.env.RUNS ?? 0)), ...test },
})

// Types, tools and recipes run no mapping in the test's own process, so one run of them is enough.
const once = [
  'test/types/**/*.test.ts',
  'test/tools/**/*.test.ts',
  'test/cli/{built,process}.test.ts',
  'test/examples/{recipes,async,spec}.test.ts',
]
// With one engine forbidden, these would compare the other with itself.
const comparing = ['test/laws/engines.test.ts']
const suite = { include: ['test/**/*.test.ts'], exclude: [...once, '**/node_modules/**'], isolate: false }

export default defineConfig({
  root,
  test: {
    maxWorkers: availableParallelism(),
    coverage: {
      include: ['src/**/*.ts'],
      exclude: ['src/types/**'],
      reporter: ['text', 'html', 'json'],
      reportsDirectory: '.coverage',
      reportOnFailure: true,
      skipFull: true,
    },
    projects: [
      project('compiled', { ...suite, setupFiles: ['test/support/seed.ts'] }),
      project('interpreted', {
        ...suite,
        exclude: [...suite.exclude, ...comparing],
        setupFiles: ['test/support/seed.ts', 'test/support/forbid-eval.ts'],
      }),
      project('once', { include: once }),
    ],
  },
})
