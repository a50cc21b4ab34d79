import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FUZZ } from '../../../testing/src/fuzz.js'
import { packet, toHex } from '../../../testing/src/scripted-bus.js'
import { createClient, createFrameParser } from '../index.js'

const byte = fc.oneof(fc.nat(255), fc.nat(17), fc.constantFrom(0xaa, 0xab, 0xd8, 0xd6, 0xea, 0xe9, 0xe6, 0x31, 0x43))
const id = fc.oneof(fc.nat(255), fc.constantFrom(0x02, 0x17, 0x23, 0x31, 0x43, 0x64, 0x65, 0x66, 0x67))
const frame = (from) =>
  fc
    .tuple(id, fc.array(byte, { maxLength: 15, size: 'max' }), from)
    .map(([id, body, from]) => packet(id, body, { from }))
const anyFrame = frame(fc.constantFrom(0, 2, 6, 9, 10))
const mangled = fc.tuple(anyFrame, fc.nat(21), byte).map(([bytes, i, value]) => bytes.with(i % bytes.length, value))
const cut = fc.tuple(anyFrame, fc.nat(21)).map(([bytes, length]) => bytes.subarray(0, length))
const noise = fc.array(byte).map((bytes) => Uint8Array.from(bytes))
const stream = fc.array(fc.oneof(anyFrame, mangled, cut, noise), { maxLength: 40, size: 'max' }).map(Buffer.concat)

function parse(bytes, size) {
  const frames = []
  let accounted = 0
  const push = createFrameParser((found) => frames.push(toHex(found.bytes)), {
    onDropped: (dropped) => {
      accounted += dropped.bytes.length
    },
  })
  for (let start = 0; start < bytes.length; start += size) push(bytes.subarray(start, start + size))
  return { frames, held: bytes.length - accounted - frames.join('').length / 2 }
}

test('any stream gives the same frames however it is cut, and every byte but 21 is accounted for', () => {
  fc.assert(
    fc.property(stream, fc.integer({ min: 1, max: 30 }), (bytes, size) => {
      const result = parse(bytes, size)
      expect(result).toEqual(parse(bytes, bytes.length))
      expect(result.held).toBeGreaterThanOrEqual(0)
      expect(result.held).toBeLessThanOrEqual(21)
    }),
    FUZZ,
  )
})

test('noise with no end byte of its own costs no good frame', () => {
  const garbage = noise.map((bytes) => bytes.filter((value) => value !== 0xab && value !== 0xe9))
  fc.assert(
    fc.property(fc.array(fc.tuple(frame(fc.constant(10)), garbage), { minLength: 1 }), (parts) => {
      const { frames } = parse(Buffer.concat([...parts.flat(), new Uint8Array(22)]), 7)
      const sent = parts.map(([bytes]) => toHex(bytes))
      // An 8-bit checksum passes one false frame in 256; such a frame begins in the noise.
      fc.pre(frames.every((found) => sent.includes(found)))
      expect(frames).toEqual(sent)
    }),
    FUZZ,
  )
})

test('no stream crashes the client or leaves a command unsettled', async () => {
  await fc.assert(
    fc.asyncProperty(stream, async (bytes) => {
      let sink
      const client = createClient({
        async open(opened) {
          sink = opened
          return { device: { id: '' }, write: async () => {}, close: async () => {} }
        },
      })
      await client.connect()
      const commands = Promise.allSettled([client.getSweeps(), client.getSweepSections(), client.getSettings()])
      for (let start = 0; start < bytes.length; start += 20) await sink.data(bytes.subarray(start, start + 20))
      expect(client.alerts.length).toBeLessThanOrEqual(15)
      await client.disconnect()
      for (const { reason } of await commands) expect(reason?.name ?? 'EspError').toBe('EspError')
    }),
    FUZZ,
  )
})
