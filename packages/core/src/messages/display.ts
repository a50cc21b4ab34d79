import { at } from '../bytes.js'
import { SINCE } from './firmware.js'
import type { Display, Lamp, Mode } from './types.js'

export const DISPLAY_LENGTH = 8
/** Bit 6 of byte 5. */
export const claimsLegacy = (bytes: Uint8Array, start: number) => !!(at(bytes, start + 5) & 0x40)

/** In the order of their values on the wire, from 1. */
export const MODES: readonly Mode[] = ['all-bogeys', 'logic', 'advanced-logic']

const GLYPH_CHARS = '0123456789AbCdEFJPUuclL≡'
const GLYPH_SEGMENTS = [
  0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71, 0x1e, 0x73, 0x3e,
  0x1c, 0x58, 0x18, 0x38, 0x49,
]
const MODE_GLYPHS = ['ACU', 'luc', 'L']

// A display is first reduced to two words that hold only what this firmware means, so that comparing them finds a
// change without building an object. Aux1's two reserved bits then say which of the later fields are meant.
const HAS_STATUS = 1 << 16
const HAS_ACTIVE = 1 << 17

/** Both images of the counter, then the lamps that are lit, then those that blink. */
export function imageWord(bytes: Uint8Array, start: number, firmware: number): number {
  const meant = firmware >= SINCE.indicatorLamps ? 0xff : 0xef
  const first = at(bytes, start + 3) & meant
  const second = at(bytes, start + 4) & meant
  return at(bytes, start) | (at(bytes, start + 1) << 8) | ((first | second) << 16) | ((first ^ second) << 24)
}

/** The number of bars, then Aux0 to Aux2. */
export function statusWord(bytes: Uint8Array, start: number, firmware: number, legacy: boolean): number {
  let word = (32 - Math.clz32(at(bytes, start + 2))) | ((at(bytes, start + 5) & 0x3f) << 8) | (legacy ? 0x4000 : 0)
  const aux1 = at(bytes, start + 6)
  if (firmware >= SINCE.indicatorLamps) word |= (aux1 & 0xc0) << 16
  if (firmware >= SINCE.displayStatus) word |= HAS_STATUS | ((aux1 & 0x3c) << 16) | (at(bytes, start + 7) << 24)
  if (firmware >= SINCE.displayActive) word |= HAS_ACTIVE | ((at(bytes, start + 5) & 0x80) << 8)
  return word
}

const lampOf = (first: number, second: number): Lamp => (first !== second ? 'blinking' : first ? 'on' : 'off')
const panelLamp = (image: number, bit: number): Lamp =>
  (image >> (24 + bit)) & 1 ? 'blinking' : (image >> (16 + bit)) & 1 ? 'on' : 'off'
const flag = (status: number, bit: number) => !!((status >> bit) & 1)

export function decodeDisplay(image: number, status: number): Display {
  const first = image & 0x7f
  const second = (image >> 8) & 0x7f
  const char = GLYPH_CHARS[GLYPH_SEGMENTS.indexOf(first || second)] ?? null
  const searching = flag(status, 10)
  const arrowLit = !!(image & 0xe00000)
  const hasStatus = !!(status & HAS_STATUS)
  // During an alert the glyph is a count, and while signing on or programming it is something else again.
  const modeIndex = hasStatus
    ? ((status >> 18) & 3) - 1
    : char && searching && !arrowLit
      ? MODE_GLYPHS.findIndex((glyphs) => glyphs.includes(char))
      : -1
  return {
    bogey: { char, dot: lampOf((image >> 7) & 1, (image >> 15) & 1), segments: [first, second] },
    bars: status & 15,
    bands: { laser: panelLamp(image, 0), Ka: panelLamp(image, 1), K: panelLamp(image, 2), X: panelLamp(image, 3) },
    arrows: { front: panelLamp(image, 5), side: panelLamp(image, 6), rear: panelLamp(image, 7) },
    muteLamp: panelLamp(image, 4),
    bluetoothLamp: lampOf((status >> 22) & 1, (status >> 23) & 1),
    muted: flag(status, 8),
    timeSlicing: !flag(status, 9),
    searching,
    displayOn: flag(status, 11),
    euro: flag(status, 12),
    customSweeps: flag(status, 13),
    legacy: flag(status, 14),
    alerting: searching && arrowLit,
    mode: modeIndex < 0 ? null : (MODES[modeIndex] as Mode),
    displayActive: status & HAS_ACTIVE ? flag(status, 15) : null,
    autoMuted: hasStatus ? flag(status, 20) : null,
    doubleTap: hasStatus ? flag(status, 21) : null,
    volume: hasStatus ? { main: (status >> 28) & 15, muted: (status >> 24) & 15 } : null,
  }
}
