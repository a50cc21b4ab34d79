import { MESSAGES } from '../../messages/catalog.js'
import type { Alert, Display, Lamp } from '../../messages/types.js'
import { delivered, RANK, shownBy } from '../request.js'
import type { Session } from '../session.js'
import type { Runner } from './steps.js'
import type { Commands } from './types.js'

export const MUTE_LOCK = ['mute']
/** Longer than a slow round trip, since a second press could count as a double tap. */
const MUTE_PATIENCE = 7
const UNMUTE_PATIENCE = 4
/** Frequencies jitter by about 5 MHz either way. */
const SAME_SIGNAL_MHZ = 12

const count = ({ bogey }: Display) => Number.parseInt(bogey.char ?? '', 16)

/** Notes what is alerting now, and returns a test of whether that is still what a mute would silence. */
function watchAlert({ monitor, context }: Session): (retrying: boolean) => boolean {
  const { state } = context.hub
  const { display } = state
  const { episode } = monitor
  const lamps: Partial<Record<string, Lamp>> = display?.bands ?? {}
  // The table lags the display, and may still hold an alert whose lamp is out.
  const meant = state.alerts.filter(({ band }) => lamps[band] !== 'off')
  const wasMeant = (alert: Alert) =>
    meant.some(({ frequencyMHz }) => Math.abs(frequencyMHz - alert.frequencyMHz) <= SAME_SIGNAL_MHZ)
  return (retrying) => {
    const { display: now, alerts } = state
    if (!display?.alerting || !now || monitor.episode !== episode || count(now) > count(display)) return false
    if (Object.entries(now.bands).some(([band, lamp]) => lamp !== 'off' && lamps[band] === 'off')) return false
    // An empty table says nothing. One with more rows may only have caught up, which is excuse enough for a first try.
    return !meant.length || !alerts.length || (retrying ? alerts.every(wasMeant) : alerts.some(wasMeant))
  }
}

export function muteCommands(runner: Runner) {
  /** The latest call's wish: an earlier call that wants the opposite stops trying. */
  let wantMuted = false
  return {
    mute(options) {
      wantMuted = true
      // Taken at the call, not when its turn comes.
      const atCall = runner.session?.monitor.heard ? watchAlert(runner.session) : null
      return runner.run('mute', options, MUTE_LOCK, async (operation, session) => {
        const { state } = session.context.hub
        if (!atCall) await operation.until(({ display }) => display)
        const sameAlert = atCall ?? watchAlert(session)
        const wanted = (sends: number) => wantMuted && sameAlert(sends > 0)
        const muted = () => !!state.display?.alerting && state.display.muted
        if (!wanted(0)) return muted()
        return operation.request({
          message: MESSAGES.mute,
          rank: RANK.mute,
          patience: MUTE_PATIENCE,
          expected: 'that it is muted',
          // The detector's own muting may end by itself, so only that is worth a press when already muted.
          mayGo: ({ sends }) => wanted(sends) && session.monitor.current() && (!muted() || !!state.display?.autoMuted),
          onCycle({ sends, due }) {
            const proved = muted() && (!state.display?.autoMuted || (sends > 1 && due))
            return proved || !state.display?.alerting || (due && !wanted(sends)) ? muted() : undefined
          },
        })
      })
    },

    unmute(options) {
      wantMuted = false
      return runner.run('unmute', options, MUTE_LOCK, async (operation, session) => {
        const { state } = session.context.hub
        const unmuted = shownBy(() => !state.display?.muted)
        return operation.request({
          message: MESSAGES.unmute,
          rank: RANK.mute,
          patience: UNMUTE_PATIENCE,
          expected: 'that it is unmuted',
          onCycle(progress) {
            const { muted, autoMuted, bands } = state.display as Display
            if (unmuted(progress)) return false
            if (wantMuted && muted && progress.due) return true
            if (state.detector?.capabilities.unmuteAll || !muted) return
            // Older firmware doesn't say who muted it, so there a second refusal has to serve as the sign.
            const spared = bands.laser !== 'off' || (autoMuted ?? progress.sends > 1)
            return spared ? delivered(progress, 2) : undefined
          },
        })
      })
    },
  } satisfies Partial<Commands>
}
