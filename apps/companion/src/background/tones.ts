import { type Alert, alertTone } from '@v1esp/core'
import { $preferences } from '../preferences/preferences.js'
import type { Threat } from '../session/scene.js'
import type { Session } from '../session/session.js'
import { $attentive } from './visibility.js'
import { onBlindness } from './warnings.js'

/** In Hz. The pace is the detector's; the pitches are ours. */
const PITCH: Record<Alert['band'], number> = { X: 660, Ku: 780, K: 880, Ka: 1320, laser: 1980, unknown: 880 }
const TICK_MS = 16

let audio: AudioContext | undefined

/** Returns a function that cuts the tone short. */
export function beep(hertz: number, ms: number, delayMs = 0) {
  audio ??= new AudioContext()
  if (audio.state !== 'running') {
    void audio.resume()
    // A suspended context would save the tone for later, when it is no longer true.
    if (!navigator.userActivation?.hasBeenActive) return () => {}
  }
  const start = audio.currentTime + delayMs / 1000
  const end = start + ms / 1000
  const wave = new OscillatorNode(audio, { type: 'triangle', frequency: hertz })
  const level = new GainNode(audio, { gain: 0 })
  // Ramps, or each edge clicks.
  level.gain.setTargetAtTime(0.6, start, 0.003).setTargetAtTime(0, end - 0.015, 0.004)
  wave.connect(level).connect(audio.destination)
  wave.start(start)
  wave.stop(end)
  return () => wave.stop()
}

function paceOf({ client }: Session, lead: Threat) {
  const generation = client.detector?.generation ?? 1
  if (lead.band === 'laser') return alertTone('laser', generation)
  const row = client.alerts.find(({ frequencyMHz }) => frequencyMHz === lead.frequencyMHz)
  // With only lamps to go by, take a strength from the bars.
  const strength = 0x80 + lead.bars * 8
  const guess = { ...lead, frequencyMHz: 0, frontStrength: strength, rearStrength: strength, priority: true }
  return alertTone(row ?? guess, generation) ?? alertTone({ ...guess, band: 'K' }, generation)
}

/** Beeps for the highest threat as the detector does, and is silent while that is muted. */
export function playTones(session: Session) {
  let timer: ReturnType<typeof setTimeout> | undefined
  let last: { band: Alert['band']; end: number; stop: () => void } | undefined

  function tick() {
    clearTimeout(timer)
    const { threats, display } = session.$scene.get()
    const [lead] = threats
    const pace = lead && $preferences.get().tones && $attentive.get() && !display?.muted && paceOf(session, lead)
    if (!pace || last?.band !== lead.band) {
      last?.stop()
      last = undefined
    }
    if (!pace) return
    // The silence is worked out afresh at every tick, so that a sudden ramp-up is heard at once.
    const now = performance.now()
    if (!last || now >= last.end + pace.silenceMs) {
      last = { band: lead.band, end: now + pace.toneMs, stop: beep(PITCH[lead.band], pace.toneMs) }
    }
    timer = setTimeout(tick, Math.max(TICK_MS, Math.min(250, last.end + pace.silenceMs - now)))
  }

  function soon() {
    // Starting audio is slow, and the alert must be drawn first.
    clearTimeout(timer)
    if (last || $preferences.get().tones) timer = setTimeout(tick)
  }

  const stops = [
    ...[session.$scene, $preferences, $attentive].map((store) => store.listen(soon)),
    onBlindness(session, () => {
      if (!$preferences.get().tones) return
      beep(440, 180)
      beep(294, 360, 200)
    }),
  ]
  return () => {
    for (const stop of stops) stop()
    clearTimeout(timer)
    last?.stop()
  }
}
