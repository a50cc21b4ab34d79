import { createTracker } from '@v1esp/assist'
import { createClient, parseCapture } from '@v1esp/core'
import { replay } from '@v1esp/simulator'
import { readSharedData, readSharedLines } from '@v1esp/testing'
import { expect, test, vi } from 'vitest'
import { useVirtualClock } from '../../test/rig.js'

useVirtualClock()

test("a real drive's 130 tables are three sources, each with one identity", async () => {
  const client = createClient(replay(parseCapture(readSharedData('gen2-drive.capture.txt'))))
  const tracker = createTracker(client)
  const tables = []
  const encounters = []
  client.on('alerts', () => tables.push(tracker.tracks))
  tracker.on('encounter', (encounter) => encounters.push(encounter))
  void client.connect()
  await vi.advanceTimersByTimeAsync(35_000)

  // The vendor's library says what each table holds: no track is missing, and none lingers.
  const frequencies = (table) => table.map(({ frequencyMHz }) => frequencyMHz).sort()
  expect(tables.map(frequencies)).toEqual(readSharedLines('gen2-drive.tables.jsonl').map(frequencies))

  const tracks = tables.flat()
  const identities = new Set(tracks.map(({ id, frequencyMHz }) => `${id} ${frequencyMHz}`))
  expect([...identities]).toEqual(['1 24191', '2 24167', '3 24154'])
  // They only flicker between one bar and two.
  expect(new Set(tracks.map(({ trend }) => trend))).toEqual(new Set(['steady']))
  expect(encounters.sort((a, b) => a.trackId - b.trackId)).toMatchObject([
    { frequencyMHz: 24191, peakBars: 2, passed: false, durationMs: expect.closeTo(25_100, -3) },
    { frequencyMHz: 24167, peakBars: 1, passed: false, durationMs: expect.closeTo(16_900, -3) },
    { frequencyMHz: 24154, peakBars: 2, passed: false, durationMs: expect.closeTo(18_400, -3) },
  ])
})
