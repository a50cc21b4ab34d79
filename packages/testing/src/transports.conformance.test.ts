import { createClient, parseCapture } from '@v1esp/core'
import { expect, test, vi } from 'vitest'
import { createPeer } from './peer.js'
import { readSharedData, readSharedLines } from './shared-data.js'
import { STACKS } from './stacks.js'

test.for(Object.entries(STACKS))('%s carries the recorded drive to its 130 tables', async ([, stackOf], context) => {
  if (stackOf.skip) context.skip(stackOf.skip)
  const { entries } = parseCapture(readSharedData('gen2-drive.capture.txt'))
  const peer = createPeer()
  const stack = await stackOf.start(peer)
  context.onTestFinished(() => stack.close?.())
  // The drive is played at once, so no pause in it means anything.
  const client = createClient(stack.transport, { alerts: 'manual', silenceMs: 60_000 })
  const tables = []
  const received = []
  client.on('alerts', (table) => tables.push(table))
  client.on('packet', ({ direction, bytes }) => direction === 'rx' && received.push(bytes))
  await client.connect()
  await vi.waitFor(() => expect(peer.isOpen).toBe(true), 30_000)

  for (const { bytes } of entries) peer.send(bytes)
  await vi.waitFor(() => expect(received).toHaveLength(650), 30_000)
  expect(received).toEqual(entries.map(({ bytes }) => bytes))
  expect(tables).toHaveLength(130)
  expect(tables).toEqual(readSharedLines('gen2-drive.tables.jsonl'))
  await client.disconnect()
})
