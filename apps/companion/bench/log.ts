// Times the built app's log at 100,000 entries, and how long heavy work holds up alerts. Run it on an idle machine:
//   pnpm --filter companion build && npx tsx apps/companion/bench/log.ts
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { cpus, loadavg, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { chromium } from '@playwright/test'
import { createSimulator } from '@v1esp/simulator'
import { findChromium, serveApp } from '@v1esp/testing'
import { captureOf, displayPacket } from '../e2e/support/captures.js'
import { plugIn } from '../e2e/support/serial-cable.js'

const ROOT = fileURLToPath(new URL('..', import.meta.url))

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

/** A packet waits for the page as a timer does. */
const WATCH_PAUSES = `{
  let last = performance.now()
  setInterval(() => {
    window.pause = Math.max(window.pause ?? 0, performance.now() - last)
    last = performance.now()
  }, 5)
}`

const folder = mkdtempSync(join(tmpdir(), 'v1esp-log-'))
const server = await serveApp(ROOT)
const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-background-networking'] })
try {
  const page = await browser.newPage({ viewport: { width: 412, height: 915 } })
  page.setDefaultTimeout(120_000)
  console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]}`)
  const tap = (name: string) => page.getByRole('button', { name, exact: true }).last().click()
  const go = (path: string) => page.goto(`${server.url}#/${path}`)
  const save = (name: string) => Promise.all([page.waitForEvent('download'), tap(name)])
  // By path, since Playwright decodes a buffer in the page.
  const choose = (label: string, name: string) => page.getByLabel(label).setInputFiles(join(folder, name))
  async function time(name: string, work: () => Promise<unknown>) {
    await page.evaluate('window.pause = 0')
    const start = performance.now()
    await work()
    const took = Math.round(performance.now() - start)
    await page.waitForTimeout(100)
    console.log(`${name}: ${took} ms, longest pause ${Math.round(await page.evaluate<number>('window.pause'))} ms`)
  }

  const backup = JSON.parse(readFileSync(`${ROOT}samples/backup-1.json`, 'utf8'))
  const [entry] = backup.log
  backup.preferences = []
  backup.log = Array.from({ length: 100_000 }, (_, n) => ({
    ...entry,
    id: `${2e6 - n}`,
    startedAt: entry.startedAt - n * 6e4,
  }))
  writeFileSync(join(folder, 'backup.json'), JSON.stringify(backup))
  writeFileSync(join(folder, 'capture.txt'), captureOf(displayPacket({}), 500_000))

  const sim = createSimulator({ scenario: 'quiet' })
  // tsx wraps named functions in this, the cable's among them.
  await page.addInitScript('window.__name = (named) => named')
  await plugIn(page, sim)
  await go('')
  await tap('Use Bluetooth Classic')
  await page.locator('.figure').waitFor()
  sim.setThreats([{ band: 'Ka' }])
  await page.evaluate(WATCH_PAUSES)

  await go('app')
  await time('Importing a backup', async () => {
    await choose('Import backup', 'backup.json')
    await tap('Import')
    await page.getByText(/^Imported/).waitFor()
  })
  await time('Exporting a backup', () => save('Export backup'))
  await time('Opening the log', async () => {
    await go('log')
    await page.getByRole('heading', { name: /^100,00\d entries/ }).waitFor()
  })
  const frames = (await page.evaluate<number[]>(SCROLL)).sort((a, b) => a - b)
  const at = (share: number) => frames[Math.ceil(share * frames.length) - 1]?.toFixed(1)
  console.log(`A frame while scrolling: median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, of ${frames.length}`)
  await time('The log open during an alert', () => page.waitForTimeout(5000))
  for (const format of ['CSV', 'GeoJSON', 'GPX']) await time(`Exporting ${format}`, () => save(`Export ${format}`))
  await time('Deleting the log', async () => {
    await tap('Delete')
    await tap('Delete')
    await go('app')
    await save('Export backup')
  })
  await go('diagnostics')
  await time('Opening a capture of 10 hours', async () => {
    await choose('Open a file', 'capture.txt')
    await tap('Cancel')
  })
} finally {
  await browser.close()
  await server.close()
  rmSync(folder, { recursive: true })
}
