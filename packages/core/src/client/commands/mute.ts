import { MESSAGES } from '../../messages/catalog.js'
import type { Display } from '../../messages/types.js'
import { delivered, RANK, shownBy } from '../request.js'
import type { Session } from '../session.js'
import type { Runner } from './steps.js'
import type { Commands } from './types.js'

export const MUTE_LOCK = ['mute']
const URGENT = { rank: RANK.mute, patience: 4 }
/** Frequencies jitter by about 5 MHz either way. */
const SAME_SIGNAL_MHZ = 12

/** Notes what is alerting now, and returns a test of whether that is still what a mute would silence. */
function watchAlert({ monitor, context }: Session): () => boolean {
  const { state } = context.hub
  const { display, alerts } = state
  const { episode } = monitor
  return () => {
    const now = state.display
    if (!display?.alerting || !now || monitor.episode !== episode) return false
    const bands = Object.keys(now.bands) as (keyof Display['bands'])[]
    if (bands.some((band) => now.bands[band] !== 'off' && display.bands[band] === 'off')) return false
    // An empty table says nothing: it may be lagging, or stopped.
    if (!alerts.length || !state.alerts.length) return true
    return alerts.some((a) => state.alerts.some((b) => Math.abs(a.frequencyMHz - b.frequencyMHz) <= SAME_SIGNAL_MHZ))
  }
}

export const muteCommands = (runner: Runner) =>
  ({
    mute(options) {
      // Taken at the call, not when its turn comes.
      const atCall = runner.session?.monitor.heard ? watchAlert(runner.session) : null
      return runner.run('mute', options, MUTE_LOCK, async (operation, session) => {
        const { state } = session.context.hub
        if (!atCall) await operation.until(({ display }) => display)
        const sameAlert = atCall ?? watchAlert(session)
        const muted = () => !!state.display?.alerting && state.display.muted
        if (muted()) {
          // The display that says so may be over a second old.
          const { cycle } = session.monitor
          await operation.until(() => session.monitor.cycle > cycle)
        }
        // A second press could count as a double tap. The detector's own muting, though, may end by itself.
        if (!sameAlert() || (muted() && !state.display?.autoMuted)) return muted()
        return operation.request({
          ...URGENT,
          message: MESSAGES.mute,
          expected: 'that it is muted',
          onCycle: ({ sends, due }) =>
            (sends && muted()) || !state.display?.alerting || (due && !sameAlert()) ? muted() : undefined,
        })
      })
    },

    unmute: (options) =>
      runner.run('unmute', options, MUTE_LOCK, async (operation, session) => {
        const { state } = session.context.hub
        const unmuted = shownBy(() => !state.display?.muted)
        return operation.request({
          ...URGENT,
          message: MESSAGES.unmute,
          expected: 'that it is unmuted',
          onCycle(progress) {
            const { autoMuted, bands } = state.display as Display
            if (unmuted(progress)) return false
            if (state.detector?.capabilities.unmuteAll) return
            // Older firmware doesn't say who muted it, so there a second refusal has to serve as the sign.
            const spared = bands.laser !== 'off' || (autoMuted ?? progress.sends > 1)
            return spared ? delivered(progress, 2) : undefined
          },
        })
      }),
  }) satisfies Partial<Commands>
