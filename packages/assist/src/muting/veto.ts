import type { Display } from '@v1esp/core'
import { GAP_MS } from '../tracking/tracker.js'

/** How long after a change on the road the detector's own unmute may follow it, in bus cycles. */
const REACTION_CYCLES = 4

const scene = ({ bands, arrows, bogey }: Display) => JSON.stringify([bands, arrows, bogey.char])

/** Remembers that the driver has unmuted, until the alerts have ended. */
export function createVeto(now: () => number) {
  let before: Display | null = null
  let quietSince: number | null = null
  let peakBars = 0
  let cyclesSinceChange = 0

  const veto = {
    standing: false,

    /** Call for every display packet. `releasing` is whether we have asked for an unmute ourselves. */
    see(display: Display | null, releasing: boolean): void {
      quietSince = display && !display.alerting ? (quietSince ?? now()) : null
      if (!display) return
      const changed = display.bars > peakBars || (!!before && display !== before && scene(display) !== scene(before))
      cyclesSinceChange = changed ? 0 : cyclesSinceChange + 1
      peakBars = display.autoMuted ? Math.max(peakBars, display.bars) : 0

      // The detector ends its own mute when a signal grows or moves. Any other unmute is taken to be the driver's.
      const byItself = before?.autoMuted && cyclesSinceChange <= REACTION_CYCLES
      if (before?.muted && !display.muted && display.alerting && !releasing && !byItself) veto.standing = true
      if (quietSince !== null && now() - quietSince > GAP_MS) veto.standing = false
      before = display
    },
  }
  return veto
}
