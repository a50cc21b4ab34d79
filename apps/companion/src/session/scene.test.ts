import { createTracker } from '@v1esp/assist'
import { createClient } from '@v1esp/core'
import { createSimulator } from '@v1esp/simulator'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { watchScene } from './scene.js'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const K = { band: 'K', frequencyMHz: 24150 }
const doors = (count) => Array.from({ length: count }, (_, index) => ({ band: 'K', frequencyMHz: 24020 + 15 * index }))

async function drive(threats) {
  const sim = createSimulator({ scenario: 'quiet' })
  const client = createClient(sim)
  const $scene = watchScene(createTracker(client))
  sim.setThreats(threats)
  void client.connect()
  await vi.advanceTimersByTimeAsync(4000)
  const kinds = []
  $scene.listen(({ kind }) => kind === kinds.at(-1) || kinds.push(kind))
  return { sim, $scene, kinds }
}

test.each([
  ['a lost link', (sim) => sim.dropLink(), 'reconnecting'],
  ['a silent link', (sim) => sim.silenceLink(), 'silent'],
  [
    'a power cycle',
    (sim) => {
      sim.powerOff()
      sim.powerOn()
    },
    'not-searching',
  ],
])('%s during an alert never passes through "clear"', async (_, fault, kind) => {
  const { sim, kinds } = await drive([K])
  fault(sim)
  await vi.advanceTimersByTimeAsync(8000)
  expect(kinds).toContain(kind)
  expect(kinds).not.toContain('clear')
  expect(kinds.at(-1)).toBe('alert')
})

test('a stalled table loses its frequency, but not its alert', async () => {
  const { sim, $scene, kinds } = await drive([K])
  sim.setFaults({ loseIds: [0x43] })
  await vi.advanceTimersByTimeAsync(8000)
  expect(kinds).toEqual(['alert'])
  expect($scene.get().threats).toMatchObject([{ band: 'K', frequencyMHz: null }])
})

test('a new Ka leads as soon as its lamp lights, before the table has it', async () => {
  const { sim, $scene } = await drive(doors(8))
  sim.setThreats([...doors(8), { band: 'Ka', bars: 8 }])
  await vi.advanceTimersByTimeAsync(160)
  expect($scene.get().threats[0]).toMatchObject({ band: 'Ka', frequencyMHz: null })
  await vi.advanceTimersByTimeAsync(2000)
  expect($scene.get().threats[0]).toMatchObject({ band: 'Ka', frequencyMHz: 34700 })
  expect($scene.get().threats).toHaveLength(9)
})

test('an E for 14 alerts is no fault', async () => {
  const { $scene } = await drive(doors(14))
  expect($scene.get()).toMatchObject({ kind: 'alert', display: { bogey: { char: 'E' } } })
})

test('unchanged traffic notifies nobody', async () => {
  const { kinds } = await drive([])
  await vi.advanceTimersByTimeAsync(30_000)
  expect(kinds).toEqual([])
})
