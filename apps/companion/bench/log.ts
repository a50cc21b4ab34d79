// Times the built app's log at 100,000 entries. Run it on an idle machine:
//   pnpm --filter companion build && npx tsx apps/companion/bench/log.ts
import { readFileSync } from 'node:fs'
import { cpus, loadavg } from 'node:os'
import { fileURLToPath } from 'node:url'
import { chromium } from '@playwright/test'
import { findChromium, serveApp } from '@v1esp/testing'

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

const server = await serveApp(ROOT)
const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-background-networking'] })
try {
  const page = await browser.newPage({ viewport: { width: 412, height: 915 } })
  console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]}`)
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
  await page.getByRole('button', { name: 'Import', exact: true }).click()
  await page.getByText(/^Imported/).waitFor({ timeout: 120_000 })

  const start = performance.now()
  await page.goto(`${server.url}#/log`)
  await page.getByRole('heading', { name: '100,000 entries' }).waitFor({ timeout: 120_000 })
  console.log(`Opening the log: ${Math.round(performance.now() - start)} ms`)
  const frames = (await page.evaluate<number[]>(SCROLL)).sort((a, b) => a - b)
  const at = (share: number) => frames[Math.ceil(share * frames.length) - 1]?.toFixed(1)
  console.log(`A frame while scrolling: median ${at(0.5)} ms, 99th percentile ${at(0.99)} ms, of ${frames.length}`)
} finally {
  await browser.close()
  await server.close()
}
