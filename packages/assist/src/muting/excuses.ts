import type { Client } from '@v1esp/core'
import type { Book } from '../lockouts/book.js'
import { findCover, lockoutsInForce } from '../lockouts/match.js'
import type { AssistOptions } from '../options.js'
import type { Track, Tracker } from '../tracking/types.js'
import type { AssistState, Excuse } from '../types.js'

const QUIET_WHEN_SLOW: readonly Track['band'][] = ['X', 'Ku', 'K']

/** What about this detector rules out automatic muting. */
export function blocker({ detector }: Client, { allowOldFirmware }: AssistOptions): AssistState['blocked'] {
  if (!detector?.version || detector.legacy) return 'unidentified'
  return detector.capabilities.unmuteAll || allowOldFirmware ? null : 'old-firmware'
}

/** Why each track, taken alone, may be muted. */
export function findExcuses({ tracks, fix }: Tracker, book: Book, slow: boolean, options: AssistOptions) {
  const lockouts = options.lockoutMuting && fix && tracks.length ? lockoutsInForce(book, fix, options) : []
  const excuses: Record<number, Excuse> = {}
  for (const track of tracks) {
    const cover = findCover(track, tracks, lockouts, options)
    if (cover) excuses[track.id] = { reason: 'lockout', lockoutId: cover.id }
    else if (slow && !track.photo && QUIET_WHEN_SLOW.includes(track.band)) excuses[track.id] = { reason: 'low-speed' }
  }
  return excuses
}
