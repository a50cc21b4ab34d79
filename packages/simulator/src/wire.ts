import { createFrameParser, type Frame } from '@v1esp/core'

/** The mean time between display packets in real traffic. */
export const CYCLE_MS = 75

export const BROADCAST = 8

export const detectorId = (checksums: boolean) => (checksums ? 10 : 9)
export const isDetector = (device: number) => device === 9 || device === 10

/** The packet ids that more than one part of the simulator speaks of. */
export const ID = {
  version: 0x01,
  display: 0x31,
  mute: 0x34,
  startAlerts: 0x41,
  stopAlerts: 0x42,
  alertRow: 0x43,
  dataReceived: 0x61,
  unsupported: 0x64,
  notProcessed: 0x65,
  busy: 0x66,
  dataError: 0x67,
} as const

/** A packet before it is framed. */
export interface Message {
  readonly origin: number
  readonly destination: number
  readonly id: number
  readonly payload: ArrayLike<number>
}

/** A packet id, then its payload. */
export type Reply = readonly [id: number, ...payload: number[]]

export const answer = (request: Message, [id, ...payload]: Reply): Message => ({
  origin: request.destination,
  destination: request.origin,
  id,
  payload,
})

export const ascii = (text: string, length = text.length) =>
  Array.from(text.padEnd(length, '\0'), (char) => char.charCodeAt(0))

export const bigEndian = (value: number) => [value >> 8, value & 0xff]

/** The packets that these bytes consist of, or none if anything else is among them. */
export function wholeFrames(bytes: Uint8Array, checksums: boolean): Frame[] {
  const frames: Frame[] = []
  createFrameParser((frame) => frames.push(frame), { checksums })(bytes)
  return frames.reduce((size, frame) => size + frame.bytes.length, 0) === bytes.length ? frames : []
}

/** A request with no payload, in either format: all that an app can send before it knows the bus's. */
export const bareRequest = (bytes: Uint8Array) => wholeFrames(bytes, bytes[4] !== 0).find((f) => !f.payload.length)
