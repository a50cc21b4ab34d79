import { PACKETS } from '@v1esp/testing'
import { expect, test } from 'vitest'
import { fromHex } from '../../../testing/src/scripted-bus.js'
import { createClassicParser, wrapClassic } from '../index.js'

function parse(...pieces) {
  const heard = []
  const push = createClassicParser(
    (message) => heard.push(message),
    (reason) => heard.push(reason),
  )
  for (const piece of pieces) push(piece)
  return heard
}

test.for([
  [
    "the Bluetooth Addendum's example",
    'AA D8 EA 31 09 7F 7F 1F 7D 7D 0C 00 00 C9 AB',
    '7F 0F AA D8 EA 31 09 7D 5F 7D 5F 1F 7D 5D 7D 5D 0C 00 00 C9 AB 4C 7F',
  ],
  ['a sum of 7F', '7E', '7F 01 7E 7D 5F 7F'],
  ['a sum of 7D', '7C', '7F 01 7C 7D 5D 7F'],
  ['a length of 7F', '00'.repeat(127), `7F 7D 5F ${'00'.repeat(127)} 7D 5F 7F`],
  ['a length of 7D', '00'.repeat(125), `7F 7D 5D ${'00'.repeat(125)} 7D 5D 7F`],
])('%s, both ways', ([, message, wrapped]) => {
  expect(wrapClassic(fromHex(message))).toEqual(fromHex(wrapped))
  expect(parse(...Array.from(fromHex(wrapped), (byte) => [byte]))).toEqual([fromHex(message)])
})

test.for([
  ['7F 01 05 07 7F', 'checksum'],
  ['7F 02 05 07 7F', 'length'],
  ['7F 01 05 7D 7F', 'escape'],
  ['7F 03 05', 'length'],
  [`7F FF ${'00'.repeat(1000)}`, 'length'],
])('bad wrapper %# is reported and costs no other', ([bad, reason]) => {
  expect(parse(fromHex(bad), wrapClassic(PACKETS.display))).toEqual([reason, PACKETS.display])
})

test('a message of 256 bytes is refused', () => {
  expect(() => wrapClassic(new Uint8Array(256))).toThrow(expect.objectContaining({ code: 'invalid-argument' }))
})
