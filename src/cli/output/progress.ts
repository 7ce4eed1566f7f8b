// The line that a terminal shows while a run goes on, and the summary after it.
import type { Outlet } from '../io.js'
import { counted } from '../stop.js'

export interface Tally {
  mapped: number
  rejected: number
  bytes: number
}

export interface Progress {
  readonly show: () => void
  /** Makes room for other text. */
  readonly clear: () => void
}

export const NO_PROGRESS: Progress = { show: () => undefined, clear: () => undefined }

const BAR = 24
const MILLISECONDS_BETWEEN = 100
const CLEAR_LINE = '\r\x1b[K'

export const summaryOf = ({ mapped, rejected }: Tally): string =>
  `${counted(mapped, 'row')} mapped, ${rejected.toLocaleString('en-US')} rejected`

const barOf = (share: number): string =>
  `[${'#'.repeat(Math.round(share * BAR)).padEnd(BAR, '-')}] ${String(Math.floor(share * 100)).padStart(3)}% `

/** `size` is that of all the input, if it is known. */
export const progressOn = (terminal: Outlet, tally: Tally, size: number | undefined): Progress => {
  let shownAt = -Infinity
  let isShown = false
  return {
    show: () => {
      if (performance.now() - shownAt < MILLISECONDS_BETWEEN) return
      shownAt = performance.now()
      isShown = true
      terminal.write(CLEAR_LINE + (size ? barOf(Math.min(1, tally.bytes / size)) : '') + summaryOf(tally))
    },
    clear: () => {
      if (isShown) terminal.write(CLEAR_LINE)
      isShown = false
    },
  }
}
