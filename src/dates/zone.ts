// From the time on a zone's clocks to the instant.
import type { Zone } from 'luxon'
import { refuse, type Refusal } from '../model/error.js'
import { memo } from '../model/memo.js'
import type { Setting } from './setting.js'

const DAY = 86_400_000

/** About 180 years. */
const MOST_DAYS = 2 ** 16

/** In milliseconds. For an IANA zone this asks `Intl`, which takes microseconds. */
const offsetAt = (zone: Zone, time: number): number => Math.round(zone.offset(time) * 60_000)

/** By the day since 1970: a zone's offset, or `null` if it changes on that day or one beside it. */
const steadyOffsets = memo((_: Zone) => new Map<number, number | null>())

const steadyOffset = (zone: Zone, known: Map<number, number | null>, day: number): number | null => {
  const remembered = known.get(day)
  if (remembered !== undefined) return remembered
  if (known.size >= MOST_DAYS) known.clear()
  // No zone has changed its offset and changed it back within three days.
  const before = offsetAt(zone, (day - 1) * DAY)
  const offset = before === offsetAt(zone, (day + 2) * DAY) ? before : null
  known.set(day, offset)
  return offset
}

/** A zone's offset at an instant, in milliseconds. */
export const offsetIn = (zone: Zone, time: number): number =>
  steadyOffset(zone, steadyOffsets(zone), Math.floor(time / DAY)) ?? offsetAt(zone, time)

/** Near a change of the offset, the clocks may show a time twice, or skip it. */
const instantNearChange = (wall: number, setting: Setting, isDayAlone: boolean): number | Refusal => {
  const { zone, ambiguous, nonexistent } = setting
  const guesses = [...new Set([wall - offsetAt(zone, wall - DAY), wall - offsetAt(zone, wall + DAY)])]
  const real = guesses.filter((time) => time + offsetAt(zone, time) === wall)
  if (real.length === 1) return Math.min(...real)
  const isRepeated = real.length > 0
  const earlier = Math.min(...guesses)
  const later = Math.max(...guesses)
  // A day has a first moment even where midnight is skipped or repeated, unless the whole day is skipped.
  if (isDayAlone && later - earlier < DAY) return isRepeated ? earlier : later
  const choice = isRepeated ? ambiguous : nonexistent
  if (choice) return choice === 'earlier' ? earlier : later
  return isRepeated
    ? refuse(`is ambiguous in ${zone.name}, where the clocks show it twice`)
    : refuse(`does not exist in ${zone.name}, where the clocks skip it`)
}

/** Finds the instant at which a zone's clocks show a time. `wall` counts as if those clocks hung in UTC. */
export const instantsIn = (setting: Setting): ((wall: number, isDayAlone: boolean) => Date | Refusal) => {
  const { zone } = setting
  const known = steadyOffsets(zone)
  const fixed = zone.isUniversal ? offsetAt(zone, 0) : undefined
  return (wall, isDayAlone) => {
    const offset = fixed ?? steadyOffset(zone, known, Math.floor(wall / DAY))
    const time = offset === null ? instantNearChange(wall, setting, isDayAlone) : wall - offset
    return typeof time === 'number' ? new Date(time) : time
  }
}
