import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format } from 'node:util'
import { expect } from 'vitest'
import { instrument, type Watcher } from './instrument.js'
import { root, type Page } from './pages.js'

/** Editors and Prettier strip the spaces at the end of a line. */
const tidy = (text: string): string => text.replace(/ +$/gm, '').trimEnd()

/** Runs a page's examples, beside `files`. It rejects, naming the page's line, at the first that does not hold. */
export const runPage = async (page: Page, files: Readonly<Record<string, string>> = {}): Promise<void> => {
  const { code, claims } = instrument(page)
  const unreached = new Set(claims)
  const printed: Array<string> = []
  const failures: Array<unknown> = []
  let current = 1

  // A failure is kept, not thrown, so that no example can catch it: routelens itself would.
  const attempt = (line: number, check: (where: string) => void): void => {
    try {
      check(`${page.path}:${line}`)
    } catch (failure) {
      failures.push(failure)
    }
  }
  const watcher: Watcher = {
    console: { ...console, log: (...values: Array<unknown>) => void printed.push(format(...values)) },
    reach: (line) => void (current = line),
    equal: (line, actual, expected) => {
      unreached.delete(line)
      attempt(line, (where) => expect(actual, where).toStrictEqual(expected))
    },
    endBlock: (line, output) => {
      const actual = printed.splice(0).join('\n')
      if (output !== undefined) attempt(line, (where) => expect(tidy(actual), where).toBe(tidy(output)))
    },
  }

  // Inside the checkout, where imports resolve as they do for a test.
  mkdirSync(join(root, '.pages'), { recursive: true })
  const folder = mkdtempSync(join(root, '.pages', 'run-'))
  try {
    for (const [name, text] of Object.entries({ ...files, 'page.ts': code })) writeFileSync(join(folder, name), text)
    Reflect.set(globalThis, 'pageWatcher', watcher)
    await import(/* @vite-ignore */ join(folder, 'page.ts'))
  } catch (cause) {
    failures.push(new Error(`${page.path}:${current}: ${String(cause)}`, { cause }))
  } finally {
    Reflect.deleteProperty(globalThis, 'pageWatcher')
    rmSync(folder, { recursive: true })
  }
  if (failures.length > 0) throw failures[0]
  for (const line of unreached) throw new Error(`${page.path}:${line}: this \`// =>\` was never reached`)
}
