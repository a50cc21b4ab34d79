import type { BrowserContext, Page } from '@playwright/test'

/** Emulates a receiver that reports twice a second, until its page closes. `moveTo(null)` loses the fix. */
export async function startGps(context: BrowserContext, page: Page, start: { latitude: number; longitude: number }) {
  await context.grantPermissions(['geolocation', 'screen-wake-lock'])
  const cdp = await context.newCDPSession(page)
  let place: object | null = start
  const report = () =>
    cdp.send('Emulation.setGeolocationOverride', place ? { accuracy: 8, ...place } : {}).catch(() => {})
  await report()
  const timer = setInterval(report, 500)
  page.on('close', () => clearInterval(timer))
  return {
    /** `speed` is in metres a second. */
    moveTo(next: { latitude: number; longitude: number; speed?: number } | null) {
      place = next
      return report()
    },
  }
}
