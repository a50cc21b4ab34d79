import { expect, test } from 'vitest'
import { collect, fromHex, IDLE, identifiedBus, packet, row, toHex, wait } from '../../../testing/src/scripted-bus.js'
import { createFrameParser, encodeFrame } from '../index.js'

function parse(pieces, options = {}) {
  const frames = []
  const dropped = []
  const push = createFrameParser((frame) => frames.push(frame), { ...options, onDropped: (bad) => dropped.push(bad) })
  for (const piece of pieces) push(piece)
  return { frames, hex: frames.map(({ bytes }) => toHex(bytes)), dropped }
}

const display = packet(0x31, IDLE, { to: 8 })
const plainDisplay = packet(0x31, IDLE, { to: 8, from: 9 })

test("encodes the specification's examples, in both formats", () => {
  const threshold = { origin: 6, destination: 2, id: 0x75, payload: [72] }
  expect(encodeFrame(threshold, true)).toEqual(fromHex('AA D2 E6 75 02 48 21 AB'))
  expect(encodeFrame(threshold, false)).toEqual(fromHex('AA D2 E6 75 01 48 AB'))
})

test.each([{ origin: 16 }, { destination: -1 }, { id: 256 }, { payload: [256] }, { payload: Array(16).fill(0) }])(
  'refuses to encode %j',
  (field) => {
    expect(() => encodeFrame({ origin: 6, destination: 10, id: 1, ...field }, true)).toThrow(Object.keys(field)[0])
  },
)

test('frames by length, though AA and AB occur inside', () => {
  const payload = [0xaa, 0xd8, 0xea, 0xab, 0xab]
  const { frames } = parse([...packet(0x99, payload)].map((byte) => Uint8Array.of(byte)))
  expect(frames).toMatchObject([{ origin: 10, destination: 6, id: 0x99, payload: Uint8Array.from(payload) }])
})

test.each([
  ['noise', '00 11 AB'],
  ['header', 'AA 00 00 00 00'],
  ['length', 'AA D8 EA 31 11'],
  ['terminator', 'AA D8 EA 31 09 77'],
  ['checksum', 'AA D6 EA 20 02 05 92 AB'],
  // The specification's misprinted alert row.
  ['terminator', 'AA D6 EA 43 07 13 29 1D 21 85 88 00 E8 AB'],
])('garbage costs no good frame and is reported as %s', (reason, garbage) => {
  const { hex, dropped } = parse([Buffer.concat([display, fromHex(garbage), display, display])])
  expect(hex).toEqual(Array(3).fill(toHex(display)))
  expect(dropped).toEqual([{ reason, bytes: fromHex(garbage) }])
})

test("without checksums, a cut frame doesn't borrow the end of the next", () => {
  const echo = fromHex('AA D9 E6 41 00 AB')
  expect(parse([plainDisplay, plainDisplay.subarray(0, 8), echo]).hex).toEqual([plainDisplay, echo].map(toHex))
})

test("a damaged origin doesn't switch checking off", () => {
  const damaged = row(1, 1).with(2, 0xe9)
  expect(parse([display, damaged, display.with(2, 0xe9)]).hex).toEqual([toHex(display)])
})

test("accessories' packets follow the detector's format", () => {
  const speed = (checksum) => packet(0x74, [50], { from: 2, checksum })
  expect(parse([display, speed(true), speed(false)]).frames.slice(1)).toMatchObject([{ payload: Uint8Array.of(50) }])
  expect(parse([plainDisplay, speed(false)]).frames[1].payload).toEqual(Uint8Array.of(50))
})

test('keeps nothing of a buffer that the caller reuses', () => {
  const frames = []
  const push = createFrameParser((frame) => frames.push(frame))
  for (const piece of [Buffer.concat([display, display.subarray(0, 6)]), Buffer.from(display.subarray(6))]) {
    push(piece)
    piece.fill(0)
  }
  expect(frames.map(({ bytes }) => bytes)).toEqual([display, display])
})

test('the client reports garbage, short payloads and a frame cut off by silence', async () => {
  const { client, bus } = await identifiedBus()
  const dropped = collect(client, 'dropped')
  bus.feed(fromHex('0102'), packet(0x31, [1, 2], { to: 8 }), display.subarray(0, 7))
  await wait(1500)
  expect(dropped.map(({ reason }) => reason)).toEqual(['noise', 'payload', 'incomplete'])
})
