import { createSimulator } from '@v1esp/simulator'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { hex, range, tap, tapSimulator, useVirtualClock, wait } from '../test/harness.js'

useVirtualClock()

/** 200 cycles of the drive under some faults: what was sent, and what arrived once they cleared. */
async function run(faults, seed = 1) {
  const { sim, ask, cycles, pieces, link } = await tapSimulator({ scenario: 'drive', seed })
  await ask(0x41)
  pieces.length = 0
  const sent = []
  sim.onPacket(({ bytes }) => sent.push(hex(bytes)))
  sim.setFaults(faults)
  await cycles(200)
  const late = sent.length - pieces.length
  sim.setFaults({})
  sim.powerOff()
  await cycles(20)
  await link.close()
  return { sent, got: pieces.map(hex), late }
}

describe('to the app', () => {
  it('loses about the share asked for', async () => {
    const { sim, cycles } = await tapSimulator()
    sim.setFaults({ loss: 0.3 })
    expect((await cycles(2000)).length / 2000).toBeCloseTo(0.7, 1)
  })

  it('flips exactly one bit of a packet', async () => {
    const { sent, got } = await run({ corruption: 1 })
    const bits = (text) => BigInt(`0x${text.replaceAll(' ', '')}`)
    expect(got).toHaveLength(sent.length)
    for (const [i, packet] of got.entries()) expect((bits(packet) ^ bits(sent[i])).toString(2)).toMatch(/^10*$/)
  })

  it('duplicates', async () => {
    const { sent, got } = await run({ duplication: 1 })
    expect(got).toEqual(sent.flatMap((packet) => [packet, packet]))
  })

  it('delays, keeping the order', async () => {
    const { sent, got, late } = await run({ delayMs: 900 })
    expect(late).toBeGreaterThan(5)
    expect(got).toEqual(sent)
  })

  it.each([
    [{ split: 1 }, 1],
    [{ merge: 1 }, -1],
    [{ merge: 0.5 }, -1],
  ])('cuts the same bytes differently with %j', async (faults, sign) => {
    const { sent, got } = await run(faults)
    expect(Math.sign(got.length - sent.length)).toBe(sign)
    expect(got.join(' ')).toBe(sent.join(' '))
  })

  it('repeats a run with the same seed only', async () => {
    const faults = { loss: 0.1, corruption: 0.1, duplication: 0.1, delayMs: 200, split: 0.2, merge: 0.2 }
    const { got } = await run(faults, 7)
    expect((await run(faults, 7)).got).toEqual(got)
    expect((await run(faults, 8)).got).not.toEqual(got)
  })

  it('lets a short packet overtake a long one whose chunks are reordered', async () => {
    const sweepSections = [range(24000, 24200), range(33400, 34000), range(34100, 35000)]
    const { sim, send, cycles } = await tapSimulator({ sweepSections })
    await send(0x22)
    const [echo, sections, display] = await cycles()
    sim.setFaults({ reorderChunks: 1 })
    await send(0x22)
    expect(await cycles()).toEqual([echo, display, sections])
  })
})

it.each([
  [{ loss: { tx: 1 } }, ''],
  [{ loss: { rx: 0 } }, '62 63'],
  [{ duplication: { tx: 1 } }, '62 63 62 63'],
  [{ corruption: { tx: 1 } }, '65'],
  [{ loseIds: [0x62] }, ''],
  [{ loseIds: [0x63] }, '62'],
  [{ ignoreIds: [0x62] }, '62'],
  [{ notProcessed: 1 }, '62 65'],
  [{ dataErrors: 1 }, '62 67'],
  [{ busy: 1 }, '62 66 66 66 66 63'],
  [{ busy: 1, busyMs: 75 }, '62 66 63'],
])('with %j, a request brings "%s"', async (faults, expected) => {
  const { sim, send, cycles } = await tapSimulator()
  sim.setFaults(faults)
  await send(0x62)
  expect(hex((await cycles(10)).map(({ id }) => id).filter((id) => id !== 0x31))).toBe(expected)
})

it('holds five requests while busy, merging volume writes, and does them once the fault clears', async () => {
  const { sim, ask, cycles } = await tapSimulator()
  sim.setFaults({ busy: 1, busyMs: 60_000 })
  for (const [id, payload] of [[0x39, '01 01 00'], [0x01], [0x39, '02 02 00'], [0x03], [0x11], [0x19]]) {
    await ask(id, payload)
  }
  expect(await ask(0x62)).toEqual(['65 62'])
  expect(hex((await cycles())[0].payload)).toBe('39 01 03 11 19')
  sim.setFaults({})
  expect((await cycles(5)).filter(({ destination }) => destination === 6)).toHaveLength(4)
  expect(sim.state.volume).toEqual({ main: 2, muted: 2 })
})

describe('the link', () => {
  it('drops once, leaving no timer', async () => {
    const { sim, losses, send } = await tapSimulator()
    sim.setFaults({ drops: 0.2, delayMs: 300 })
    await wait(10_000)
    sim.dropLink()
    expect(losses).toMatchObject([{ code: 'disconnected' }])
    expect(vi.getTimerCount()).toBe(0)
    await expect(send(0x01)).rejects.toMatchObject({ code: 'disconnected' })
  })

  it('is refused, or opens silent', async () => {
    const sim = createSimulator()
    sim.setFaults({ refusedOpens: 1 })
    await expect(tap(sim)).rejects.toMatchObject({ code: 'connect-failed' })
    sim.setFaults({ silentOpens: 1 })
    expect(await (await tap(sim)).cycles(10)).toEqual([])
  })

  it('stays silent both ways until it is reopened', async () => {
    const { sim, link, send, cycles } = await tapSimulator()
    sim.silenceLink()
    sim.setFaults({})
    await send(0x32)
    expect([await cycles(50), sim.state.displayOn]).toEqual([[], true])
    await link.close()
    expect(await (await tap(sim)).cycles()).toHaveLength(1)
  })

  it('is free again after an aborted attempt', async () => {
    const sim = createSimulator()
    const attempt = new AbortController()
    const opening = sim.open({ data() {}, closed() {}, notice() {} }, attempt.signal)
    attempt.abort()
    await expect(opening).rejects.toMatchObject({ code: 'aborted' })
    expect(await (await tap(sim)).cycles()).toHaveLength(1)
    expect(vi.getTimerCount()).toBe(1)
  })
})

it.each(['V3.8920', 'V4.1038'])('%s sends only sound packets, whatever it is sent', async (firmware) => {
  const request = fc.tuple(
    fc.integer({ min: 0, max: 0x77 }),
    fc.oneof(fc.constant([]), fc.uint8Array({ maxLength: 6 })).map(hex),
    fc.constantFrom(0, 2, 6, 8, 9, 10, 10, 9),
  )
  const property = fc.asyncProperty(fc.array(request, { minLength: 100, maxLength: 100 }), async (requests) => {
    const options = { firmware, scenario: 'drive', accessories: ['savvy', 'tech-display'] }
    const { sim, send, cycles, link, frames, pieces } = await tapSimulator(options)
    sim.setFaults({ corruption: { tx: 0.3 }, duplication: { tx: 0.2 }, busy: 0.1 })
    for (const args of requests) {
      await send(...args)
      expect((await cycles()).at(-1).id).toBe(0x31)
    }
    await link.close()
    expect(frames.map(({ bytes }) => hex(bytes))).toEqual(pieces.map(hex))
  })
  await fc.assert(property, { seed: 1, numRuns: 15 })
})
