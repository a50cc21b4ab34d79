import { describe, expect, it } from 'vitest'
import { bytesOf, hex, tapSimulator, useVirtualClock } from '../../test/harness.js'

useVirtualClock()

const withBytes = (firmware, bytes) => tapSimulator({ firmware, userBytes: bytesOf(`${bytes} FF FF`) })

describe('the panel', () => {
  it("blinks the priority alert's band, as in the specification's example, and its arrow among others", async () => {
    const { sim, display } = await tapSimulator({ firmware: 'V3.8952' })
    sim.setThreats([
      { band: 'X', bars: 2 },
      { band: 'Ka', bars: 5 },
    ])
    expect(hex(await display())).toBe('5B 5B 1F 2A 28 0C 00 00')
    sim.setThreats([{ band: 'K', bars: 7, direction: 'rear' }, { band: 'K' }])
    expect(hex(await display())).toBe('5B 5B 7F A4 24 0C 00 00')
  })

  it.each([
    ['V4.1018', 'FF FF FF FF', 3, '38 38 00 00 00 0C C0 00'],
    ['V4.1028', 'FF FF FF FF', 2, '18 18 00 00 00 0C C8 63'],
    ['V4.1038', 'FF F6 FF FF', 1, 'BE BE 00 00 00 3C C4 63'],
    ['V3.8952', 'FF FF F5 FF', 2, '1C 1C 00 00 00 1C 00 00'],
  ])('on %s with settings %s rests in mode %i as %s', async (firmware, bytes, mode, expected) => {
    const { send, display } = await withBytes(firmware, bytes)
    await send(0x36, `0${mode}`)
    expect(hex(await display())).toBe(expected)
  })

  it("shows C for a Gen1's custom sweeps, which then limit Ka", async () => {
    const { sim, ask, display } = await withBytes('V3.8952', 'FF FF F5 FF')
    await ask(0x15, 'C0 85 3A 84 6C')
    sim.setThreats([{ band: 'Ka', frequencyMHz: 34600 }])
    expect(hex(await display())).toBe('39 39 00 00 00 3C 00 00')
  })

  it('blinks J after a junk alert, for a moment', async () => {
    const { sim, display } = await tapSimulator()
    sim.setThreats([{ band: 'K', junk: true }])
    await display()
    sim.setThreats([])
    expect(hex(await display())).toBe('1E 00 00 00 00 8C C4 63')
    expect(hex(await display(12))).toBe('77 77 00 00 00 0C C4 63')
  })

  it('shows the volume when asked, and keeps the Bluetooth lamp when asked', async () => {
    const { send, display } = await tapSimulator()
    await send(0x39, '06 03 03')
    expect((await display())[0]).toBe(0x77)
    await send(0x39, '07 03 03')
    expect(hex(await display())).toBe('07 07 00 00 00 8C C4 73')
    await send(0x32, '01')
    expect(hex(await display(20))).toBe('77 77 00 00 00 04 C4 73')
    await send(0x32)
    expect((await display())[6]).toBe(0x04)
  })

  it('shows laser, which is never in the table', async () => {
    const { sim, send, cycles } = await tapSimulator()
    sim.setThreats([{ band: 'laser', direction: 'rear' }])
    await send(0x41)
    const payloads = (await cycles(2)).slice(1).map(({ payload }) => hex(payload))
    expect(payloads).toEqual(['00 00 00 00 00 00 00', ...Array(2).fill('38 38 FF 81 81 8C C4 63')])
  })
})

describe('what alerts', () => {
  const road = [
    { band: 'X' },
    { band: 'Ku' },
    { band: 'K', frequencyMHz: 24300 },
    { band: 'Ka', strength: 1 },
    { band: 'laser', direction: 'rear' },
  ]

  it.each([
    ['factory settings', 'V4.1038', 'FF FF FF FF', 'X K Ka laser'],
    ['Ku on, X and laser off', 'V4.1038', '76 FF FF FF', 'Ku K Ka'],
    ['rear laser off', 'V4.1038', 'FF FB FF FF', 'X K Ka'],
    ['custom frequencies', 'V4.1038', 'FF F7 FF FF', 'X Ka laser'],
    ['relaxed Ka', 'V4.1032', 'FF 7F FF FF', 'X K laser'],
    ['the same bits before that setting', 'V4.1031', 'FF 7F FF FF', 'X K Ka laser'],
    ["a Gen1's Ku on and K off", 'V3.8952', 'FD 7F F7 FF', 'X Ku Ka laser'],
    ["a Gen1's Euro mode", 'V3.8952', 'FF FF F5 FF', 'K laser'],
    ['Euro X band', 'V3.8952', 'FF FF F1 FF', 'X K laser'],
  ])('with %s', async (_, firmware, bytes, expected) => {
    const { sim } = await withBytes(firmware, bytes)
    sim.setThreats(road)
    expect(sim.state.threats.map(({ band }) => band).join(' ')).toBe(expected)
  })

  it('keeps the 15 highest threats', async () => {
    const { sim, display } = await tapSimulator()
    sim.setThreats([...Array(19).fill({ band: 'K', bars: 1 }), { band: 'Ka' }])
    expect(sim.state.threats.map(({ band }) => band)).toEqual([...Array(14).fill('K'), 'Ka'])
    expect((await display())[0]).toBe(0x71)
  })

  it.each([
    ['FF', 0x02],
    ['EF', 0x04],
  ])('gives priority to the strongest, unless Ka always has it (%s)', async (byte, steady) => {
    const { sim, display } = await withBytes('V4.1031', `FF ${byte} FF FF`)
    sim.setThreats([
      { band: 'K', bars: 8 },
      { band: 'Ka', bars: 1 },
    ])
    expect((await display())[4] & 0x0f).toBe(steady)
  })
})

describe('muting', () => {
  it('needs an alert, and lasts until the last one ends', async () => {
    const { sim, ask } = await tapSimulator()
    const mutedWith = (...bands) => {
      sim.setThreats(bands.map((band) => ({ band })))
      return sim.state.muted
    }
    await ask(0x34)
    expect(mutedWith('K')).toBe(false)
    sim.pressMute()
    expect([mutedWith('K', 'Ka'), mutedWith('Ka'), mutedWith(), mutedWith('Ka')]).toEqual([true, true, false, false])
  })

  it.each([
    ['V4.1030', true],
    ['V4.1031', false],
  ])('on %s, laser and self-muted alerts stay muted after unmute: %s', async (firmware, stays) => {
    const { sim, ask } = await tapSimulator({ firmware })
    sim.setThreats([{ band: 'laser' }])
    await ask(0x34)
    await ask(0x35)
    expect(sim.state.muted).toBe(stays)
    sim.setThreats([])
    await ask(0x36, '02')
    sim.setThreats([{ band: 'K', bars: 1 }])
    expect(sim.state.autoMuted).toBe(true)
    await ask(0x35)
    expect(sim.state.muted).toBe(stays)
  })

  it('auto-mutes K after 3 s, and lets go at five bars', async () => {
    const { sim, display } = await withBytes('V4.1036', 'FF FF EF FF')
    sim.setThreats([{ band: 'K', bars: 4 }])
    expect(hex((await display(39)).slice(3, 7))).toBe('24 24 0C C4')
    expect(hex((await display()).slice(3, 7))).toBe('34 34 0D D4')
    sim.setThreats([{ band: 'K', bars: 5 }])
    expect(sim.state.muted).toBe(false)
  })

  it("runs a Gen1's K mute timer in logic mode", async () => {
    const { sim, ask, cycles } = await withBytes('V3.8952', 'BF F1 F7 FF')
    await ask(0x36, '02')
    sim.setThreats([{ band: 'K', bars: 3 }])
    await cycles(39)
    expect(sim.state.muted).toBe(true)
    await cycles()
    expect(sim.state.muted).toBe(false)
  })
})
