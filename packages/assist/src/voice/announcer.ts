import type { Track } from '../tracking/types.js'
import type { Speak } from '../types.js'
import { NEWS, type News, phrase, threatOf } from './phrases.js'

/** Arrows flicker as a source goes by, so a direction has to hold this long. */
const SETTLE_MS = 600
const RAMP = { byBars: 3, toBars: 5 }
/** Browsers sometimes never report the end of an utterance. */
const LONGEST_MS = 5000

interface Memory {
  /** The track as the driver last heard of it. */
  told: Track | null
  direction: Track['direction']
  directionSince: number
}

interface Utterance {
  track: Track
  news: News
  controller: AbortController
  startedAt: number
}

/** Speaks one phrase at a time. There is no queue: each phrase is made from the tracks as they are when it starts. */
export function createAnnouncer(speak: Speak, now: () => number, failed: (error: unknown) => void) {
  const memories = new Map<number, Memory>()
  let current: Utterance | null = null

  function remember(track: Track): Memory {
    const memory = memories.get(track.id) ?? { told: null, direction: track.direction, directionSince: now() }
    if (memory.direction !== track.direction)
      Object.assign(memory, { direction: track.direction, directionSince: now() })
    memories.set(track.id, memory)
    return memory
  }

  const turnedSince = (before: Track, track: Track) =>
    track.direction !== before.direction &&
    track.direction !== 'unknown' &&
    now() - remember(track).directionSince >= SETTLE_MS

  function newsOf(track: Track, muted: boolean): News | null {
    const { told } = remember(track)
    if (!told || threatOf(track) > threatOf(told)) return 'new'
    if (muted) return null
    if (turnedSince(told, track)) return 'direction'
    return track.bars >= Math.max(told.bars + RAMP.byBars, RAMP.toBars) ? 'stronger' : null
  }

  function isStale({ track: said }: Utterance, tracks: readonly Track[]): boolean {
    const track = tracks.find(({ id }) => id === said.id)
    return !track || turnedSince(said, track) || threatOf(track) !== threatOf(said)
  }

  /** Ends the utterance. What was cut short is said again if it still holds. */
  function finish(heard: boolean): void {
    if (!current) return
    const { track, news } = current
    const memory = memories.get(track.id)
    current = null
    if (!heard || !memory) return
    const { told } = memory
    if (!told || news === 'new') memory.told = track
    else memory.told = news === 'direction' ? { ...told, direction: track.direction } : { ...told, bars: track.bars }
  }

  function interrupt(heard: boolean): void {
    const controller = current?.controller
    finish(heard)
    controller?.abort()
  }

  async function say(track: Track, news: News): Promise<void> {
    const mine = { track, news, controller: new AbortController(), startedAt: now() }
    current = mine
    try {
      await speak(phrase(track, news), mine.controller.signal)
    } catch (error) {
      if (!mine.controller.signal.aborted) failed(error)
    }
    if (current === mine) finish(true)
  }

  return {
    /** `tracks` are those worth a word. While the driver has muted, only new ones get it. */
    step(tracks: readonly Track[], muted: boolean): void {
      if (current && isStale(current, tracks)) interrupt(false)
      else if (current && Math.abs(now() - current.startedAt) > LONGEST_MS) interrupt(true)

      const [next] = tracks
        .flatMap((track) => {
          const news = newsOf(track, muted)
          return news ? [{ track, news }] : []
        })
        .sort((a, b) => threatOf(b.track) - threatOf(a.track) || NEWS.indexOf(a.news) - NEWS.indexOf(b.news))
      if (!next || (current && threatOf(next.track) <= threatOf(current.track))) return
      interrupt(false)
      void say(next.track, next.news)
    },

    forget: (trackId: number) => void memories.delete(trackId),
  }
}
