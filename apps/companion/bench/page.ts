// Times the built app in Chromium with the CPU slowed 4×. Run it on an idle machine:
//   pnpm --filter companion build && npx tsx apps/companion/bench/page.ts
import { readFileSync } from 'node:fs'
import { cpus, loadavg } from 'node:os'
import { fileURLToPath } from 'node:url'
import { createSimulator } from '@v1esp/simulator'
import { serveApp, startBluetoothRig } from '@v1esp/testing'

const TABLES = 300
const ROOT = fileURLToPath(new URL('..', import.meta.url))

function print(name: string, times: number[]) {
  const at = (share: number) => times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1]?.toFixed(1)
  console.log(`${name}: median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, of ${times.length}`)
}

// Observers run in the task that changed the page, so `event` is still the notification. Without one, the change
// came late, and counts as such.
const WATCH_FIGURE = `
  window.times = { changed: [], laidOut: [] }
  new MutationObserver(() => {
    const start = window.event?.type === 'characteristicvaluechanged' ? event.timeStamp : -1e6
    times.changed.push(performance.now() - start)
    document.body.getBoundingClientRect()
    times.laidOut.push(performance.now() - start)
  }).observe(document.querySelector('.figure'), { subtree: true, childList: true, characterData: true })`

const SCROLL = `(async () => {
  const times = []
  for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 300; frame++) {
    document.querySelector('main').scrollBy(0, 60)
    const now = await new Promise(requestAnimationFrame)
    times.push(now - last)
    last = now
  }
  return times
})()`

const sim = createSimulator({ scenario: 'quiet' })
const server = await serveApp(ROOT)
const rig = await startBluetoothRig({
  detectors: [{ transport: sim }],
  context: { viewport: { width: 412, height: 915 } },
})
try {
  const { page, context } = rig
  const cdp = await context.newCDPSession(page)
  const slow = (rate: number) => cdp.send('Emulation.setCPUThrottlingRate', { rate })
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click()
  const alert = (step: number) =>
    sim.setThreats([
      { band: 'Ka', frequencyMHz: 34700 + (step % 3), bars: 5 + (step % 4) },
      { band: 'K', bars: 1 + (step % 4), direction: 'side' },
      { band: 'X', bars: 2, direction: 'rear' },
    ])
  console.log(`Chromium ${context.browser()?.version()}, ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]}`)

  alert(0)
  await page.goto(server.url)
  await press('Connect')
  await page.getByText('34.700').waitFor()
  await slow(4)
  await page.evaluate(WATCH_FIGURE)
  await new Promise<void>((resolve) => {
    let step = 0
    const stop = sim.onPacket(({ id, payload }) => {
      if (id !== 0x43 || payload[0] !== 0x33) return
      alert(++step)
      if (step <= TABLES) return
      stop()
      resolve()
    })
  })
  const { changed, laidOut } = await page.evaluate<Record<'changed' | 'laidOut', number[]>>('times')
  print('Last row to changed DOM', changed)
  print('Last row to finished layout', laidOut)

  await slow(1)
  await press('Disconnect')
  const backup = JSON.parse(readFileSync(`${ROOT}samples/backup-1.json`, 'utf8'))
  const [entry] = backup.log
  backup.log = Array.from({ length: 100_000 }, (_, n) => ({
    ...entry,
    id: `${1e6 + n}`,
    startedAt: entry.startedAt - n * 6e4,
  }))
  await page.goto(`${server.url}#/app`)
  await page
    .getByLabel('Import backup')
    .setInputFiles({ name: 'backup.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(backup)) })
  await press('Import')
  await page.getByText(/^Imported/).waitFor({ timeout: 120_000 })
  await slow(4)
  const start = performance.now()
  await page.goto(`${server.url}#/log`)
  await page.getByRole('heading', { name: /^100,\d+ entries/ }).waitFor({ timeout: 120_000 })
  console.log(`Opening a log of 100,000: ${Math.round(performance.now() - start)} ms`)
  print('A frame while scrolling it', await page.evaluate<number[]>(SCROLL))
} finally {
  await rig.close()
  await server.close()
}
