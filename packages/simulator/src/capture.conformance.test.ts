import { parseCapture } from '@v1esp/core'
import { replay } from '@v1esp/simulator'
import { readSharedData } from '@v1esp/testing'
import { expect, it } from 'vitest'
import { hex, tap, tapSimulator, useVirtualClock, wait } from '../test/harness.js'

useVirtualClock()

const capture = parseCapture(readSharedData('gen2-drive.capture.txt'))
const recorded = capture.entries.map(({ bytes }) => hex(bytes))

it('replays the real drive byte for byte', async () => {
  const { pieces } = await tap(replay(capture))
  await wait(32_000)
  expect(pieces.map(hex)).toEqual(recorded)
})

it('sends exactly the display packets of the real Gen2, given its settings and its road', async () => {
  const { sim, ask, cycles } = await tapSimulator()
  for (const [id, payload] of [[0x32], [0x36, '02'], [0x39, '05 00 00']]) await ask(id, payload)
  const sent = new Set()
  const roads = [[], [1], [1, 1], [2, 1], [1, 1, 1], [1, 2, 1], []]
  for (const road of roads) {
    sim.setThreats(road.map((bars) => ({ band: 'K', bars })))
    for (const { bytes } of await cycles(2)) sent.add(hex(bytes))
  }
  expect(sent).toEqual(new Set(recorded.filter((packet) => packet.startsWith('AA D8 EA 31'))))
})
