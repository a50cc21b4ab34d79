import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { createSimulator } from '@v1esp/simulator'
import { serveApp, startBluetoothRig } from '../packages/testing/src/index.js'
import { type Figure, percentile } from './figure.js'

const SAMPLES = 400
const FRAME_MS = 1000 / 60
const LIMIT_MS = 240_000

/** Three alerts whose frequencies and strengths change with every table, in the built app, with the CPU slowed 4×. */
export async function measureLatency(): Promise<Figure[]> {
  const sim = createSimulator({ scenario: 'quiet' })
  let tables = 0
  function nextTable() {
    const step = ++tables % 5
    sim.setThreats([
      { band: 'Ka', frequencyMHz: 34700 + step, bars: 4 + step },
      { band: 'K', frequencyMHz: 24150 + step, bars: 1 + step, direction: 'rear' },
      { band: 'X', frequencyMHz: 10525 + step, bars: 2 },
    ])
  }
  nextTable()
  sim.onPacket(({ id, payload }) => id === 0x43 && payload[0] === 0x33 && nextTable())

  const app = await serveApp(fileURLToPath(new URL('../apps/companion', import.meta.url)))
  const rig = await startBluetoothRig({
    detectors: [{ transport: sim }],
    context: { viewport: { width: 412, height: 915 } },
  })
  try {
    const { page, context } = rig
    await page.addInitScript(readFileSync(new URL('latency-probe.js', import.meta.url), 'utf8'))
    await page.goto(app.url)
    await page.getByRole('button', { name: 'Connect', exact: true }).click()
    await page.locator('.figure', { hasText: '34.7' }).waitFor()
    await (await context.newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: 4 })
    // The rest of the app loads meanwhile.
    await sleep(5000)
    await page.evaluate('samples.length = 0')
    let samples: Record<'dom' | 'layout', number>[] = []
    for (const start = Date.now(); samples.length < SAMPLES; samples = await page.evaluate('samples')) {
      if (Date.now() - start > LIMIT_MS) throw new Error(`Only ${samples.length} tables reached the page.`)
      await sleep(10_000)
    }
    const stages = [
      ['dom', 'updated DOM'],
      ['layout', 'finished layout'],
    ] as const
    return stages.flatMap(([stage, name]) => {
      const delays = samples.map((sample) => sample[stage])
      return [
        { name: `Last row to ${name}, median`, value: percentile(delays, 0.5), unit: 'ms' },
        { name: `Last row to ${name}, 99th percentile`, value: percentile(delays, 0.99), limit: FRAME_MS, unit: 'ms' },
      ]
    })
  } finally {
    await rig.close()
    await app.close()
  }
}
