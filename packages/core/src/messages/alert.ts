import { at } from '../bytes.js'
import { SINCE } from './firmware.js'
import type { Alert } from './types.js'

export const ROW_LENGTH = 7

const K = 0x04
const BANDS: Partial<Record<number, Alert['band']>> = { 1: 'laser', 2: 'Ka', [K]: 'K', 8: 'X', 16: 'Ku' }
const DIRECTIONS: Partial<Record<number, Alert['direction']>> = { 1: 'front', 2: 'side', 4: 'rear' }
const PHOTO = [null, 'mrct', 'drivesafe-3d', 'drivesafe-3dhd', 'redflex-halo', 'redflex-nk7', 'ekin'] as const

/** The lowest strength for 1 to 8 bars (table 9.1). */
const K_BARS = [0x01, 0x88, 0x90, 0x9a, 0xa4, 0xae, 0xb8, 0xc2]
const BARS: Record<Alert['band'], readonly number[]> = {
  X: [0x01, 0x96, 0xa0, 0xaa, 0xb4, 0xbd, 0xc5, 0xd0],
  K: K_BARS,
  Ku: K_BARS,
  Ka: [0x01, 0x90, 0x97, 0x9e, 0xa5, 0xac, 0xb3, 0xba],
  laser: [0, 0, 0, 0, 0, 0, 0, 0],
  unknown: [],
}

/** The strength on the alert's own side. */
export const strengthOf = (direction: Alert['direction'], front: number, rear: number) =>
  direction === 'front' ? front : direction === 'rear' ? rear : Math.max(front, rear)

// Like a display, a row is first reduced to two words that hold only what this firmware means.

/** Frequency, front strength and rear strength. */
export const signalWord = (bytes: Uint8Array, start: number) =>
  (at(bytes, start + 1) << 24) | (at(bytes, start + 2) << 16) | (at(bytes, start + 3) << 8) | at(bytes, start + 4)

/** Band and arrow, then Aux0. */
export function kindWord(bytes: Uint8Array, start: number, firmware: number): number {
  const bandAndArrow = at(bytes, start + 5)
  // Gen1 sets the photo nibble too, and means something else by it.
  const photo = firmware >= SINCE.photoRadar && (bandAndArrow & 0x1f) === K ? 0x0f : 0
  return (bandAndArrow << 8) | (at(bytes, start + 6) & (0x80 | (firmware >= SINCE.junk ? 0x40 : 0) | photo))
}

export function decodeAlert(signal: number, kind: number): Alert {
  const band = BANDS[(kind >> 8) & 0x1f] ?? 'unknown'
  const direction = DIRECTIONS[kind >> 13] ?? 'unknown'
  const frontStrength = (signal >> 8) & 255
  const rearStrength = signal & 255
  const strength = strengthOf(direction, frontStrength, rearStrength)
  let bars = 0
  for (const lowest of BARS[band]) if (strength >= lowest) bars++
  const photo = PHOTO[kind & 15]
  return {
    frequencyMHz: signal >>> 16,
    band,
    direction,
    frontStrength,
    rearStrength,
    bars,
    priority: !!(kind & 0x80),
    junk: !!(kind & 0x40),
    photo: photo === undefined ? 'unknown' : photo,
  }
}
