import { createSimulator } from '@v1esp/simulator'
import { expect, it } from 'vitest'
import { connect, range, tapSimulator, useVirtualClock, wait } from '../test/harness.js'

useVirtualClock()

it('takes a client through the default drive, and round again', async () => {
  const { client } = await connect(createSimulator())
  const tables = []
  let laser = false
  client.on('alerts', (alerts) => tables.push(alerts))
  client.on('display', (display) => {
    laser ||= display?.bands.laser === 'on'
  })
  await wait(1000)
  expect(client.alerts).toMatchObject([{ band: 'Ka' }])
  await wait(82_000)
  const alerts = tables.flat()
  const trap = alerts.filter(({ frequencyMHz }) => frequencyMHz === 34712)
  expect([...new Set(trap.map(({ direction }) => direction))]).toEqual(['front', 'side', 'rear'])
  expect([...new Set(trap.map(({ bars }) => bars))]).toEqual([1, 2, 3, 4, 5, 6, 7, 8])
  expect(Math.max(...tables.map(({ length }) => length))).toBe(3)
  expect([alerts.some(({ photo }) => photo), alerts.some(({ junk }) => junk), laser]).toEqual([true, true, true])
  expect(client.alerts).toEqual([])
  await wait(2000)
  expect(client.alerts).toMatchObject([{ frequencyMHz: 34712 }])
})

it('shows the first alert within 3 s of power-on', async () => {
  const sim = createSimulator()
  sim.powerOff()
  sim.powerOn()
  const { client } = await connect(sim)
  await wait(1900)
  expect(client.alerts).toHaveLength(1)
})

it("loops a user's steps until threats are set by hand", async () => {
  const scenario = [
    { durationMs: 150, threats: [{ band: 'X' }], speedKph: 30 },
    { durationMs: 75, threats: [] },
  ]
  const { sim, cycles } = await tapSimulator({ scenario })
  async function counts() {
    let seen = ''
    for (; seen.length < 6; await cycles()) seen += sim.state.threats.length
    return seen
  }
  expect([await counts(), sim.state.speedKph]).toEqual(['110110', 30])
  sim.setThreats([{ band: 'K' }, { band: 'Ka' }])
  expect(await counts()).toBe('222222')
  sim.setScenario([scenario[1], { ...scenario[0], durationMs: Infinity }])
  expect(await counts()).toBe('011111')
})

it.each([
  [{ firmware: '4.1038' }, /firmware must be a version such as "V4.1038".*not "4.1038"/],
  [{ firmware: 'V3.8910' }, /from "V3.8920" on/],
  [{ firmwear: 'V4.1038' }, /key of options must be one of "firmware".*not "firmwear"/],
  [{ accessories: ['toaster'] }, /accessories\[0\].*not "toaster"/],
  [{ accessories: ['tech-display', 'concealed-display'] }, /share an id/],
  [{ scenario: 'race' }, /"drive", "quiet" or a list of steps/],
  [{ scenario: [] }, /a list of 1 or more/],
  [{ scenario: [{ durationMs: 0, threats: [] }] }, /scenario\[0\].durationMs must be 1 ms or more, not 0/],
  [{ scenario: [{ durationMs: 100 }] }, /scenario\[0\].threats must be a list/],
  [{ seed: Number.NaN }, /seed.*not NaN/],
  [{ userBytes: [255] }, /userBytes must be a list of 6, not a list of 1/],
  [{ sweepSections: [range(34000, 33900)] }, /upperMHz.*not 33900/],
  [{ sweepSections: [range(33900, 34100), range(34000, 34200)] }, /clear of options.sweepSections\[0\]/],
  [null, /options must be an object, not null/],
])('refuses the options %j', (options, message) => {
  expect(() => createSimulator(options)).toThrow(
    expect.objectContaining({ code: 'invalid-argument', message: expect.stringMatching(message) }),
  )
})

it.each([
  ['setThreats', [{ band: 'ka' }], /threats\[0\].band.*not "ka"/],
  ['setThreats', [{}], /band.*not undefined/],
  ['setThreats', [{ band: 'K', frequencyMHz: 24.15 }], /whole number.*not 24.15/],
  ['setThreats', [{ band: 'K', frequencyMHz: 34700 }], /for K, must be.*23800 to 24400/],
  ['setThreats', [{ band: 'K', bars: 9 }], /1 to 8, not 9/],
  ['setThreats', [{ band: 'K', bars: 8, strength: 1 }], /1 at a strength of 1, not 8/],
  ['setThreats', [{ band: 'Ka', photo: 'mrct' }], /"K" for photo radar/],
  ['setSpeed', 256, /0 to 255, not 256/],
  ['setLegacy', 'yes', /true, false/],
  ['setFaults', { loss: 5 }, /faults.loss must be a number from 0 to 1, not 5/],
  ['setFaults', { loss: { up: 1 } }, /"rx", "tx", not "up"/],
  ['setFaults', { lose: 1 }, /not "lose"/],
  ['swapDetector', { firmware: 4 }, /firmware.*not 4/],
  ['sendFromAccessory', { id: 0x42, origin: 6 }, /3 to 5, not 6/],
  ['onPacket', undefined, /a function/],
])('%s refuses %j and changes nothing', (control, value, message) => {
  const sim = createSimulator()
  sim.setThreats([{ band: 'X' }])
  const before = sim.state
  expect(() => sim[control](value)).toThrow(message)
  expect(sim.state).toEqual(before)
})
