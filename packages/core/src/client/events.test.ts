import { expect, test, vi } from 'vitest'
import { collect, identifiedBus, packet, row, track } from '../../../testing/src/scripted-bus.js'

const thrower = (error) => () => {
  throw error
}

test('a listener that throws or rejects harms nobody else, and is reported', async () => {
  const { client, bus } = await identifiedBus()
  client.on('alerts', thrower('sync'))
  client.on('alerts', () => Promise.reject('async'))
  const [tables, errors] = [collect(client, 'alerts'), collect(client, 'error')]
  await bus.cycles(1, Buffer.concat([row(1, 1), row(0, 0)]))
  expect(tables).toHaveLength(2)
  expect(errors).toEqual(['sync', 'sync', 'async', 'async'])
})

test('with no error listener, or one that throws, it goes to the console', async () => {
  const { client, bus } = await identifiedBus()
  const log = vi.spyOn(console, 'error').mockImplementation(() => {})
  client.on('display', thrower('first'))
  await bus.cycles()
  client.on('error', thrower('second'))
  await bus.cycles()
  expect(log.mock.calls).toEqual([['first'], ['second']])
  log.mockRestore()
})

test('a listener removed during an event is not called', async () => {
  const { client, bus } = await identifiedBus()
  const second = vi.fn()
  client.on('display', () => off())
  const off = client.on('display', second)
  await bus.cycles()
  expect(second).not.toHaveBeenCalled()
})

test('packet shows both directions and unknown ids; notice passes captions on', async () => {
  const { client, bus } = await identifiedBus()
  const [packets, notices] = [collect(client, 'packet'), collect(client, 'notice')]
  track(client.send(0x90, [1]))
  await bus.cycles(1, packet(0x91, [2], { from: 3, to: 4 }))
  bus.sinks[0].notice('Hello')
  expect(packets.slice(0, 3)).toMatchObject([
    { direction: 'tx', origin: 6, destination: 10, id: 0x90, payload: Uint8Array.of(1) },
    { direction: 'rx', id: 0x90 },
    { direction: 'rx', origin: 3, destination: 4, id: 0x91, payload: Uint8Array.of(2) },
  ])
  expect(notices).toEqual(['Hello'])
})

test('a stalled stream keeps the newest 256 values and is reported once', async () => {
  const { client, bus } = await identifiedBus()
  const errors = collect(client, 'error')
  const stream = client.stream('alerts')
  for (let i = 1; i <= 300; i++) bus.feed(row(1, 1, i))
  expect((await stream.next()).value[0].frequencyMHz).toBe(45)
  expect(errors).toMatchObject([{ code: 'queue-full' }])
})

test('a stream ends on its signal or a break, and lets go of its demand for alerts', async () => {
  const { client, bus } = await identifiedBus({ alerts: 'on-demand' })
  const controller = new AbortController()
  async function read(signal) {
    let count = 0
    for await (const _ of client.stream('alerts', { signal })) if (++count && !signal) break
    return count
  }
  const readers = [track(read(controller.signal)), track(read())]
  await bus.cycles(3, row(1, 1))
  controller.abort()
  await bus.cycles(3)
  expect(readers.map(({ value }) => value)).toEqual([3, 1])
  expect(bus.ids()).toEqual([0x41, 0x42])
})

test('a misspelt event is an error, not a silence', async () => {
  const { client } = await identifiedBus()
  expect(() => client.on('alert', () => {})).toThrow('"alerts"')
})

test("a listener that sorts the table in place can't spoil later ones", async () => {
  const { client, bus } = await identifiedBus()
  collect(client, 'error')
  client.on('alerts', (alerts) => alerts.reverse())
  bus.feed(row(1, 2, 1), row(2, 2, 2), row(1, 2, 3), row(2, 2, 2))
  expect(client.alerts.map(({ frequencyMHz }) => frequencyMHz)).toEqual([3, 2])
})
