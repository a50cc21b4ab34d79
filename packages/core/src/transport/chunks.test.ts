import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { fromHex } from '../../../testing/src/scripted-bus.js'
import { encodeFrame } from '../index.js'
import { createChunkParser, splitChunks } from './chunks.js'

const packet = (first, last, origin = 10) =>
  encodeFrame({ origin, destination: 6, id: 0x23, payload: [first, ...Array(13).fill(0), last] }, origin === 10)
const PACKETS = {
  A: packet(1, 1),
  B: packet(2, 2),
  /** Its head has the sum of A's, so the checksum can't tell their tails apart. */
  C: encodeFrame({ origin: 10, destination: 6, id: 0x22, payload: [2, ...Array(13).fill(0), 3] }, true),
  P: packet(1, 1, 9),
  Q: packet(2, 2, 9),
}

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

test("the Bluetooth Addendum's example, with its length and checksum corrected", () => {
  expect(splitChunks(fromHex('AA D6 EA 23 10 13 8C E8 89 23 23 89 1F 87 D6 33 87 D2 82 67 6D AB'))).toEqual([
    fromHex('12 AA D6 EA 23 10 13 8C E8 89 23 23 89 1F 87 D6 33 87 D2 82'),
    fromHex('22 67 6D AB'),
  ])
})

test.for([
  ['in order', 'A1 A2 B1 B2', 'AB'],
  ['out of order', 'A2 A1 B2 B1', 'AB'],
  ['an orphaned head', 'A1 B1 B2', 'B'],
  ['an orphaned head, then out of order', 'A1 B2 B1', 'B'],
  ['an orphaned tail', 'A2 B1 B2', 'B'],
  ['two orphans', 'A1 B2', ''],
  ['duplicates', 'A1 A1 A2 A2 B1 B2', 'AB'],
  ['an old orphan that the checksum would pass', 'A2 wait C1 C2', 'C'],
  ['an orphaned tail with no checksum', 'P2 Q1 Q2', 'Q'],
  ['bad index bytes between', 'A1 00 02FF 32FF 10FF empty A2', 'A'],
  ['a bad address with a good checksum', `12AAEAD6231001${'00'.repeat(13)} A2`, ''],
  ['a different count between', 'A1 13FF A2', ''],
])('%s', ([, script, expected]) => {
  const heard = []
  const push = createChunkParser((bytes) => heard.push(bytes))
  for (const word of script.split(' ')) {
    if (word === 'wait') vi.advanceTimersByTime(500)
    else push(word[0] in PACKETS ? splitChunks(PACKETS[word[0]])[word[1] - 1] : fromHex(word.replace('empty', '')))
  }
  expect(heard).toEqual([...expected].map((name) => PACKETS[name]))
})
