import fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { FUZZ } from '../../../testing/src/fuzz.js'
import { createFrameParser, encodeFrame } from '../index.js'
import { createChunkParser, splitChunks } from './chunks.js'

const packet = fc
  .uint8Array({ minLength: 14, maxLength: 15 })
  .map((payload) => encodeFrame({ origin: 10, destination: 6, id: 0x23, payload }, true))
const headSum = (bytes) => bytes.subarray(0, 19).reduce((a, b) => a + b) % 256

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

function parse(chunks) {
  const heard = []
  const push = createChunkParser((bytes) => heard.push(bytes))
  for (const chunk of chunks) {
    const reused = Buffer.from(chunk)
    push(reused)
    reused.fill(0)
  }
  return heard
}

test('lost, repeated and reordered chunks make no packet that was not sent', () => {
  // Between heads with one sum, only time can tell: chunks.test.ts has that case.
  const sent = fc.uniqueArray(fc.tuple(packet, fc.array(fc.nat(1), { maxLength: 4 })), {
    selector: ([bytes]) => headSum(bytes),
  })
  const property = fc.property(sent, (list) => {
    const heard = parse(list.flatMap(([bytes, order]) => order.map((index) => splitChunks(bytes)[index])))
    const whole = list.filter(([, order]) => order.includes(0) && order.includes(1)).map(([bytes]) => bytes)
    expect(new Set(heard.map(String))).toEqual(new Set(whole.map(String)))
  })
  fc.assert(property, FUZZ)
})

test('any bytes yield only sound frames, and leave the next packet unharmed', () => {
  const damaged = fc
    .tuple(packet, fc.nat(1), fc.nat(), fc.nat(255))
    .map(([bytes, which, at, value]) =>
      splitChunks(bytes).map((chunk, i) => (i === which ? chunk.with(at % chunk.length, value) : chunk)),
    )
  const noise = fc.array(fc.oneof(damaged, fc.array(fc.uint8Array({ maxLength: 24 }))))
  const property = fc.property(noise, packet, (junk, good) => {
    const heard = []
    const push = createChunkParser((bytes) => {
      createFrameParser((frame) => heard.push(frame.bytes))(bytes)
      expect(heard.at(-1)).toEqual(bytes)
    })
    for (const chunk of junk.flat()) push(chunk)
    vi.advanceTimersByTime(500)
    heard.length = 0
    for (const chunk of splitChunks(good)) push(chunk)
    expect(heard).toEqual([good])
  })
  fc.assert(property, FUZZ)
})
