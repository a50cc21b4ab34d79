import { expect, type Page, test } from '@playwright/test'
import { createSimulator } from '@v1esp/simulator'
import { rigUnavailableReason, serveApp, startBluetoothRig } from '@v1esp/testing'

function controls(page: Page) {
  const complaints: string[] = []
  page.on('pageerror', (error) => complaints.push(error.message))
  page.on('console', (line) => ['error', 'warning'].includes(line.type()) && complaints.push(line.text()))
  return {
    complaints,
    headline: page.getByRole('heading'),
    status: page.getByRole('status'),
    rows: page.getByRole('listitem'),
    failure: page.getByRole('alert'),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
  }
}

/** What every example must do. `root` gives the folder whose `dist` is served. */
export function testExample(root: () => string) {
  let app: Awaited<ReturnType<typeof serveApp>>
  test.beforeAll(async () => {
    app = await serveApp(root())
  })
  test.afterAll(() => app.close())

  test('the demo raises alerts, and disconnecting takes them down', async ({ page }) => {
    const { complaints, headline, status, rows, button } = controls(page)
    await page.clock.install()
    await page.goto(app.url)
    await page.clock.pauseAt(Date.now() + 3_600_000)
    await expect(headline).toHaveText('No data')
    await expect(button('Mute')).toBeDisabled()

    await button('Demo').click()
    await page.clock.runFor(4500)
    await expect(status).toHaveText(/^connected.*simulat/is)
    await expect(rows).toHaveText([/Ka 347\d\d MHz, front/])
    await button('Mute').click()
    await page.clock.runFor(1000)
    await expect(button('Unmute')).toBeEnabled()

    await button('Disconnect').click()
    await expect(headline).toHaveText('No data')
    await expect(rows).toHaveCount(0)
    expect(complaints).toEqual([])
  })

  test('a detector over Bluetooth is shown, muted and never reported clear in error', async () => {
    test.skip(!!rigUnavailableReason(), rigUnavailableReason() ?? '')
    const sim = createSimulator({ scenario: 'quiet' })
    const rig = await startBluetoothRig({ detectors: [{ transport: sim, name: 'V1G-TEST' }] })
    try {
      const { complaints, headline, status, rows, failure, button } = controls(rig.page)
      await rig.page.goto(app.url)
      rig.choose(null)
      await button('Connect').click()
      await expect(failure).not.toBeEmpty()

      rig.choose('V1G-TEST')
      await button('Connect').click()
      await expect(headline).toHaveText('No alerts')
      await expect(status).toHaveText('connected V1G-TEST')
      await expect(failure).toBeEmpty()
      expect(rig.choosers).toBe(2)

      sim.setThreats([
        { band: 'Ka', frequencyMHz: 35500, bars: 7 },
        { band: 'K', frequencyMHz: 24150, bars: 2, direction: 'rear' },
      ])
      await expect(rows).toHaveCount(2)
      await expect(rows.filter({ hasText: 'Ka' })).toHaveText('Ka 35500 MHz, front, 7/8')
      await expect(rows.filter({ hasText: 'rear' })).toHaveText('K 24150 MHz, rear, 2/8')
      await button('Mute').click()
      await expect.poll(() => sim.state.muted).toBe(true)
      await button('Unmute').click()
      await expect.poll(() => sim.state.muted).toBe(false)

      sim.setThreats([{ band: 'laser' }])
      await expect(headline).toHaveText('Laser')
      sim.powerOff()
      await expect(headline).toHaveText('No data')
      await expect(rows).toHaveCount(0)

      await button('Disconnect').click()
      await expect.poll(() => sim.state.connected).toBe(false)
      expect(complaints).toEqual([])
    } finally {
      await rig.close()
    }
  })

  return { url: () => app.url }
}
