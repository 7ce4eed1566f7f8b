// Runs a bundle of the installed package in Chromium, on a page served on loopback.
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { delimiter, join } from 'node:path'
import { buildSync } from 'esbuild'
import { chromium } from 'playwright-core'

export interface Visit {
  readonly policy: string
  /** The module of the consumer that the page runs. */
  readonly entry: string
}

/** How often the page built a function from text, was refused one, and reported a violation of its policy. */
export interface Outcome {
  readonly generated: number
  readonly refused: number
  readonly violations: number
}

const findChromium = (): string => {
  const onPath = (process.env['PATH'] ?? '').split(delimiter).map((folder) => join(folder, 'chromium'))
  const found = process.env['CHROMIUM'] ?? onPath.find((path) => existsSync(path))
  if (found === undefined) throw new Error('there is no `chromium` on PATH; install it, or set CHROMIUM to its path')
  return found
}

const PAGE = '<!doctype html><script src="/watch.js"></script><script type="module" src="/app.js"></script>'

/** How the line starts that consumer/watch.js prints at the end. */
const REPORT = 'outcome '

const FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update']

export const visit = async (consumer: string, { policy, entry }: Visit): Promise<Outcome> => {
  const bundle = (contents: string): string =>
    buildSync({
      stdin: { contents, resolveDir: consumer },
      absWorkingDir: consumer,
      bundle: true,
      minify: true,
      format: 'esm',
      platform: 'browser',
      write: false,
      logLevel: 'silent',
    }).outputFiles[0]?.text ?? ''
  const scripts = new Map([
    ['/watch.js', `{${bundle("import './watch.js'")}}`],
    ['/app.js', bundle(`import './${entry}'; globalThis.finish()`)],
  ])
  const server = createServer(({ url = '' }, response) => {
    const type = scripts.has(url) ? 'text/javascript' : 'text/html'
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': policy })
    response.end(scripts.get(url) ?? PAGE)
  })

  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS })
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const page = await browser.newPage()
    return await new Promise<Outcome>((resolve, reject) => {
      page.once('pageerror', reject)
      page
        .waitForEvent('console', (message) => message.text().startsWith(REPORT))
        .then((message) => resolve(JSON.parse(message.text().slice(REPORT.length))), reject)
      page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`).catch(reject)
    })
  } finally {
    await browser.close()
    server.close()
  }
}
