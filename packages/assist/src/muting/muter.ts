import type { Client } from '@v1esp/core'
import type { AssistState } from '../types.js'
import { watchTap } from './tap.js'
import { createVeto } from './veto.js'

const PACKET = { mute: 0x34, unmute: 0x35, busy: 0x66 }
/** How long a mute that was written, but never shown, may still land: about 3 s, as long as the client gives a write. */
const LATE_CYCLES = 40
/** The pause before muting again, so that a doubt that comes and goes doesn't chop the sound. */
const REMUTE_MS = 2000
/** Unmutes that old firmware must answer with "still muted" before the mute is taken to be its own. */
const SPARED_ANSWERS = 2
const RELEASE_WAIT_MS = 5000

interface MuterSetup {
  client: Client
  now(): number
  /** Asks for another `step`. */
  refresh(): void
  failed(error: unknown): void
}

/** Our request to mute, for as long as it could take effect. */
interface Attempt {
  controller: AbortController
  writes: number
  /** Infinite until the command settles. */
  cyclesLeft: number
}

/**
 * Owns the assist's mute. The display says that the detector is muted but not by whom, so a mute that might be ours
 * is treated as ours: the worst outcome is then a sound, never a silence.
 */
export function createMuter({ client, now, refresh, failed }: MuterSetup) {
  let attempt: Attempt | null = null
  /** Our mute, while in force. It outlasts a lost link, as the detector's mute does. */
  let ours: { releasing: boolean; spared: number; reported: boolean } | null = null
  let unmuting: Promise<void> | null = null
  const veto = createVeto(now)
  let pausedAt = Number.NEGATIVE_INFINITY
  let lastTap = 0
  let mutingTaps = 0
  const waiting = new Set<() => void>()

  async function mute(): Promise<void> {
    const mine: Attempt = { controller: new AbortController(), writes: 0, cyclesLeft: Number.POSITIVE_INFINITY }
    attempt = mine
    // A failed mute leaves a false alert audible, which needs no report.
    const muted = await client.mute({ signal: mine.controller.signal }).catch(() => false)
    if (!muted) pausedAt = now()
    mine.cyclesLeft = LATE_CYCLES
    if (attempt === mine && !mine.writes) attempt = null
    refresh()
  }

  /** One try. While the mute lasts, the next display packet brings another. */
  async function unmute(mine: NonNullable<typeof ours>): Promise<void> {
    try {
      const stillMuted = await client.unmute()
      const { detector, display } = client
      const spares = detector?.version && !detector.capabilities.unmuteAll && display?.bands.laser === 'off'
      if (stillMuted && spares && ++mine.spared >= SPARED_ANSWERS && ours === mine) ours = null
    } catch (error) {
      if (!mine.reported && client.live) failed(error)
      mine.reported = true
    }
  }

  const stopPackets = client.on('packet', ({ direction, id, payload }) => {
    if (direction === 'tx' && id === PACKET.unmute && !ours?.releasing) veto.standing = true
    if (!attempt) return
    if (direction === 'tx' && id === PACKET.mute) attempt.writes++
    if (id === PACKET.busy && payload.includes(PACKET.mute))
      attempt.cyclesLeft = Math.max(attempt.cyclesLeft, LATE_CYCLES)
  })

  function overrule(): void {
    veto.standing = true
    refresh()
  }

  return {
    dispose: stopPackets,

    get status(): Pick<AssistState, 'mutedBy' | 'releasing'> {
      const { display } = client
      const mutedBy = !display?.muted ? null : ours ? 'assist' : display.autoMuted ? 'detector' : 'driver'
      return { mutedBy, releasing: !!ours?.releasing }
    },

    /** Call for every display packet, before `step`. */
    sawDisplay(): void {
      const { display } = client
      veto.see(display, !!ours?.releasing)
      if (!display) return
      if (!display.muted) {
        if (ours?.releasing) pausedAt = now()
        ours = null
      } else if (attempt?.writes) {
        ours ??= { releasing: false, spared: 0, reported: false }
        // Otherwise a packet of ours may still be on its way: a repeat, or one that the detector's own mute overtook.
        if (attempt.writes === 1 && !display.autoMuted) attempt = null
      }
      if (attempt && display.timeSlicing && --attempt.cyclesLeft < 0) attempt = null
    },

    /** Brings the detector in line with whether everything that is alerting qualifies. */
    step(qualifies: boolean): void {
      const { display } = client
      const wanted = qualifies && !veto.standing
      if (!wanted) attempt?.controller.abort()
      // A release is seen through, so that when the mute ends we know who ended it.
      if (ours && !wanted) ours.releasing = true
      if (!ours && !attempt) for (const done of waiting) done()
      if (!display || unmuting || mutingTaps) return

      if (ours?.releasing) {
        unmuting = unmute(ours).then(() => {
          unmuting = null
        })
      } else if (wanted && !display.muted && !attempt && Math.abs(now() - pausedAt) >= REMUTE_MS) void mute()
    },

    /** Lets a lockout that the driver has just made take effect on the current alerts. */
    allow(): void {
      veto.standing = false
      pausedAt = Number.NEGATIVE_INFINITY
      refresh()
    },

    async driverMute(): Promise<boolean> {
      const tap = ++lastTap
      const changed = watchTap(client)
      mutingTaps++
      try {
        // Our unmute may already be on the bus, and would undo a mute that overtook it.
        if (unmuting) await unmuting
        if (tap !== lastTap || changed()) return false
        const muted = await client.mute()
        // The client may only have found our mute in force, which must still end for a newcomer.
        if (ours && changed()) return false
        if (muted) {
          attempt?.controller.abort()
          attempt = ours = null
        }
        return muted
      } finally {
        mutingTaps--
        refresh()
      }
    },

    driverUnmute(): Promise<boolean> {
      lastTap++
      overrule()
      return client.unmute()
    },

    release(): Promise<boolean> {
      return new Promise((resolve) => {
        const done = () => {
          clearTimeout(timer)
          waiting.delete(done)
          resolve(!ours && !attempt)
        }
        const timer = setTimeout(done, client.live ? RELEASE_WAIT_MS : 0)
        waiting.add(done)
        overrule()
      })
    },
  }
}
