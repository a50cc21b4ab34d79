import { expect, it } from 'vitest'
import { hex, tapSimulator, useVirtualClock } from '../test/harness.js'

useVirtualClock()

it.each([
  ['concealed-display', 0, '43', []],
  ['tech-display', 0, '54', []],
  ['remote-audio', 1, '52', []],
  ['savvy', 2, '53', ['64 62']],
])('a %s answers from id %i in its next time slice, if it is there', async (name, id, letter, toUnknown) => {
  expect(await (await tapSimulator()).ask(0x01, '', id)).toEqual([])
  const { ask, cycles } = await tapSimulator({ accessories: [name] })
  expect(await ask(0x01, '', id, 1)).toEqual([])
  const [reply] = await cycles()
  expect([reply.origin, hex([reply.id, reply.payload[0]])]).toEqual([id, `02 ${letter}`])
  expect(await ask(0x62, '', id)).toEqual(toUnknown)
})

it('a Concealed Display acknowledges each cycle, and has the main display off until asked', async () => {
  const { sim, ask, cycles } = await tapSimulator({ accessories: ['concealed-display'] })
  expect(hex((await cycles())[0].bytes)).toBe('AA DA E0 61 01 C6 AB')
  expect(sim.state.displayOn).toBe(false)
  await ask(0x33)
  expect(sim.state.displayOn).toBe(true)
})

it('a Tech Display keeps its bytes through a power cycle, but not a request to go dark', async () => {
  const { sim, ask } = await tapSimulator({ accessories: ['tech-display'] })
  await ask(0x13, 'FE FF FF FF FF FF', 0)
  await ask(0x32, '', 0)
  expect(sim.state).toMatchObject({ displayOn: false, techDisplay: { displayOn: false } })
  sim.powerOff()
  sim.powerOn()
  expect(await ask(0x11, '', 0, 20)).toEqual(['12 FE FF FF FF FF FF'])
  expect(sim.state).toMatchObject({ displayOn: true, techDisplay: { displayOn: true } })
})

it.each([
  ['01', false],
  ['00', true],
])('a SAVVY mutes below its threshold; with unmute %s it stays muted above: %s', async (unmute, stays) => {
  const { sim, ask, cycles } = await tapSimulator({ accessories: ['savvy'] })
  await ask(0x75, '48', 2)
  await ask(0x76, unmute, 2)
  expect(await ask(0x71, '', 2)).toEqual([stays ? '72 48 01' : '72 48 03'])
  sim.setSpeed(71)
  sim.setThreats([{ band: 'K' }])
  expect(await ask(0x73, '', 2)).toEqual(['74 47'])
  expect(sim.state.muted).toBe(true)
  sim.setSpeed(130)
  await cycles()
  expect(sim.state.muted).toBe(stays)
})
