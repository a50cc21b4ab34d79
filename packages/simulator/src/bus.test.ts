import { createSimulator } from '@v1esp/simulator'
import { describe, expect, it, vi } from 'vitest'
import { bytesOf, hex, tap, tapSimulator, useVirtualClock, wait } from '../test/harness.js'

useVirtualClock()

const ids = (frames) => hex(frames.map(({ id }) => id))

describe('the cycle', () => {
  it('sends a display packet every 75 ms, with no sign-on from a detector that is already on', async () => {
    const { pieces } = await tapSimulator()
    await wait(74)
    expect(pieces).toEqual([])
    await wait(76)
    expect(pieces.map(hex)).toEqual(Array(2).fill('AA D8 EA 31 09 77 77 00 00 00 0C C4 63 C7 AB'))
  })

  it('uses id 9 and no checksums on V3.8920, and ignores the other id', async () => {
    const { pieces, cycles, ask } = await tapSimulator({ firmware: 'V3.8920' })
    await cycles()
    expect(hex(pieces[0])).toBe('AA D8 E9 31 08 77 77 00 00 00 0C 00 00 AB')
    expect(await ask(0x01)).toEqual(['02 56 33 2E 38 39 32 30'])
    expect(await ask(0x01, '', 10)).toEqual([])
  })

  it('keeps no timer without a link, and allows one link at a time', async () => {
    const sim = createSimulator()
    sim.powerOff()
    sim.powerOn()
    sim.setFaults({ delayMs: 500, merge: 0.5 })
    expect(vi.getTimerCount()).toBe(0)
    const { link, cycles, losses } = await tap(sim)
    await expect(tap(sim)).rejects.toMatchObject({ code: 'connect-failed' })
    expect(await cycles(20)).not.toEqual([])
    await link.close()
    expect([vi.getTimerCount(), losses, sim.state.connected]).toEqual([0, [], false])
  })

  it('orders a cycle as table 3.3 does, and prefers the later time slice', async () => {
    const { sim, send, cycles } = await tapSimulator()
    sim.setThreats([{ band: 'K' }, { band: 'Ka' }, { band: 'X' }, { band: 'K', frequencyMHz: 24100 }])
    await cycles()
    for (const id of [0x41, 0x16, 0x62]) await send(id)
    await cycles(2)
    sim.sendFromAccessory({ id: 0x01 })
    const cycle = await cycles()
    expect(ids(cycle)).toBe('01 62 65 63 43 17 31')
    expect(cycle[2]).toMatchObject({ destination: 5, payload: Uint8Array.of(0x01) })
    sim.setFaults({ busy: 1 })
    await send(0x11)
    expect(ids(await cycles())).toBe('11 43 17 66 31')
  })

  it('reports what really crossed the bus, whatever the link loses', async () => {
    const { sim, send, cycles } = await tapSimulator()
    const truth = []
    const stop = sim.onPacket((packet) => truth.push(packet))
    sim.setFaults({ loss: { rx: 1 } })
    await send(0x34)
    expect(await cycles()).toEqual([])
    stop()
    await cycles()
    expect(ids(truth)).toBe('34 31')
  })
})

describe('the V1connection', () => {
  it('sends one packet a cycle, and refuses a fifth with a 65 from 6 to 6', async () => {
    const { send, cycles } = await tapSimulator()
    for (const id of [0x01, 0x03, 0x11, 0x19, 0x62]) await send(id)
    const frames = await cycles(5)
    expect(hex(frames[0].bytes)).toBe('AA D6 E6 65 02 62 2F AB')
    expect(ids(frames)).toBe('65 01 02 31 03 04 31 11 12 31 19 20 31 31')
  })

  it('refuses a packet with a bad checksum', async () => {
    const { link, cycles } = await tapSimulator()
    await link.write(bytesOf('AA DA E6 41 01 00 AB'))
    expect(ids(await cycles(2))).toBe('65 31 31')
  })

  it('echoes everything but mute-on', async () => {
    const { send, cycles } = await tapSimulator()
    await send(0x34)
    await send(0x35)
    expect(ids(await cycles(2))).toBe('31 35 31')
  })

  it('tells its version in either format, even with the detector off', async () => {
    const { sim, link, cycles } = await tapSimulator()
    sim.powerOff()
    await link.write(bytesOf('AA D6 E6 01 01 68 AB'))
    await link.write(bytesOf('AA D6 E6 01 00 AB'))
    expect(await cycles(3)).toMatchObject(Array(2).fill({ id: 2, origin: 6, destination: 6 }))
  })
})

describe('the alert stream', () => {
  /** The first byte of each cycle's row, or a dot. */
  async function rhythm(cycles, count) {
    const rows = []
    for (let i = 0; i < count; i++) rows.push((await cycles()).find(({ id }) => id === 0x43))
    return rows.map((row) => (row ? hex([row.payload[0]]) : '.')).join(' ')
  }

  it('has an empty row every 14 cycles, a table every n + 1, and finishes a table that it began', async () => {
    const { sim, send, cycles } = await tapSimulator()
    await send(0x41)
    expect(await rhythm(cycles, 15)).toBe(`00 ${'. '.repeat(13)}00`)
    sim.setThreats([{ band: 'X' }, { band: 'K' }, { band: 'Ka' }])
    expect(await rhythm(cycles, 6)).toBe('. 13 23 33 . 13')
    sim.setThreats([])
    expect(await rhythm(cycles, 5)).toBe('23 33 . 00 .')
    await send(0x42)
    expect(await rhythm(cycles, 20)).not.toContain('00')
  })

  it.each([
    ['V3.8952', 6, '85'],
    ['V4.1030', 6, '80'],
    ['V4.1031', 8, '80'],
    ['V4.1032', 8, 'C0'],
    ['V4.1037', 8, 'C4'],
  ])('on %s sends rows to %i with flags %s', async (firmware, destination, flags) => {
    const { sim, send, cycles } = await tapSimulator({ firmware })
    const threat = { band: 'K', frequencyMHz: 24154, direction: 'rear', strength: 0xb0 }
    sim.setThreats([{ ...threat, junk: true, photo: 'redflex-halo' }])
    await send(0x41)
    const row = (await cycles(3)).findLast(({ id }) => id === 0x43)
    expect([row.destination, hex(row.payload)]).toEqual([destination, `11 5E 5A 88 B0 84 ${flags}`])
  })

  it('outlives a link, but not another accessory stopping it', async () => {
    const { sim, ask } = await tapSimulator()
    await ask(0x41)
    sim.dropLink()
    const { cycles } = await tap(sim)
    expect(ids(await cycles(14))).toContain('43')
    sim.sendFromAccessory({ id: 0x42, origin: 3 })
    expect(hex((await cycles())[0].bytes)).toBe('AA DA E3 42 01 AA AB')
    expect(ids(await cycles(20))).not.toContain('43')
  })
})

describe('power', () => {
  it('silences the bus, then signs on with holdoff, having forgotten what is not saved', async () => {
    const { sim, ask, send, cycles } = await tapSimulator()
    sim.setThreats([{ band: 'Ka' }])
    for (const [id, payload] of [[0x41], [0x32], [0x34], [0x36, '02']]) await ask(id, payload)
    sim.powerOff()
    expect(await cycles(30)).toEqual([])
    sim.powerOn()
    await send(0x62)
    const signOn = await cycles(16)
    expect(signOn.map(({ id, payload }) => [id, payload[5] & 6])).toEqual(Array(16).fill([0x31, 2]))
    expect(ids(await cycles(2))).toBe('31 62 63 31')
    expect(sim.state).toMatchObject({ streaming: false, displayOn: true, muted: false, mode: 'logic', searching: true })
  })

  it('can cycle without missing a display packet', async () => {
    const { sim, ask, cycles } = await tapSimulator({ userBytes: bytesOf('FF FF FE FF FF FF') })
    await ask(0x41)
    sim.powerOff()
    sim.powerOn()
    expect((await cycles(20)).map(({ payload }) => payload[5] & 2)).toEqual([2, 2, 2, ...Array(17).fill(0)])
  })

  it('takes another detector behind the same link', async () => {
    const { sim, pieces, cycles, losses } = await tapSimulator()
    sim.swapDetector({ firmware: 'V3.8920' })
    await cycles()
    expect(hex(pieces[0])).toMatch(/^AA D8 E9 31 08/)
    expect([losses, sim.state.firmware, sim.state.searching]).toEqual([[], 'V3.8920', false])
  })
})

describe('Legacy mode', () => {
  it('carries display packets, mute-on and nothing else', async () => {
    const { sim, send, cycles, display, ask } = await tapSimulator({ legacy: true })
    sim.setThreats([{ band: 'K', bars: 3 }])
    for (const id of [0x01, 0x41, 0x34]) await send(id)
    expect(ids(await cycles(3))).toBe('31 31 31')
    await send(0x35)
    expect(hex(await display(2))).toBe('06 06 07 24 24 4D 00 00')
    expect(await ask(0x01, '', 6)).toHaveLength(1)
  })

  it('follows the forceLegacy setting through a power cycle, until it is undone', async () => {
    const { sim, ask, display } = await tapSimulator({ firmware: 'V3.8952' })
    await ask(0x41)
    await ask(0x13, 'FF FF E7 FF FF FF')
    expect(await ask(0x11)).toEqual([])
    sim.powerOff()
    sim.powerOn()
    expect((await display(20))[5]).toBe(0x4c)
    sim.setLegacy(false)
    expect(await ask(0x11)).toEqual(['12 FF FF F7 FF FF FF'])
  })
})
