import type { BrowserContextOptions } from '@playwright/test'
import { type BluezOptions, startBluez } from './bluez/index.js'
import { findChromium } from './chromium.js'

export interface RigOptions extends BluezOptions {
  /** Turns on `getDevices`, `watchAdvertisements` and `forget`, which are behind flags. */
  flags?: boolean
  /** For the page's context: viewport, permissions and so on. */
  context?: BrowserContextOptions
}

/**
 * Starts Chromium with its own unpatched `navigator.bluetooth` on a stand-in BlueZ, and opens one page whose
 * choosers are answered. Call `close` when done.
 */
export async function startBluetoothRig(options: RigOptions) {
  const { chromium } = await import('@playwright/test')
  const bluez = await startBluez(options)
  try {
    const features = options.flags ? 'WebBluetooth,WebBluetoothNewPermissionsBackend' : 'WebBluetooth'
    const executablePath = findChromium()
    const browser = await chromium.launch({
      // Playwright's default headless shell has no chooser.
      ...(executablePath ? { executablePath } : { channel: 'chromium' }),
      env: { ...process.env, DBUS_SYSTEM_BUS_ADDRESS: bluez.busAddress, DBUS_SESSION_BUS_ADDRESS: bluez.busAddress },
      args: [
        `--enable-features=${features}`,
        '--disable-background-networking',
        ...(options.flags ? ['--enable-experimental-web-platform-features'] : []),
      ],
    })
    const context = await browser.newContext(options.context)
    const page = await context.newPage()
    const prompts = new Set<string>()
    const answered = new Set<string>()
    let choice: string | null | undefined = bluez.detectors[0]?.address

    const cdp = await context.newCDPSession(page)
    await cdp.send('DeviceAccess.enable')
    // Fired again, with the same id, whenever the list grows.
    cdp.on('DeviceAccess.deviceRequestPrompted', ({ id, devices }) => {
      prompts.add(id)
      const device = devices.find((each) => each.name === choice || each.id === choice)
      if (answered.has(id) || (choice && !device)) return
      answered.add(id)
      const reply = device
        ? cdp.send('DeviceAccess.selectPrompt', { id, deviceId: device.id })
        : cdp.send('DeviceAccess.cancelPrompt', { id })
      // The page may have gone meanwhile.
      reply.catch(() => {})
    })

    return {
      page,
      context,
      bluez,
      /** Each has `connected`, `connections`, `dropLink()`, `setInRange(on)` and `expire()`. */
      detectors: bluez.detectors,
      /** How many choosers have opened. */
      get choosers() {
        return prompts.size
      },
      /** The name or address to pick in choosers from now on, or null to cancel them. At first, the first detector. */
      choose(name: string | null) {
        choice = name
      },
      /** Loses every link. */
      dropLink() {
        for (const detector of bluez.detectors) detector.dropLink()
      },
      async close() {
        await browser.close()
        await bluez.close()
      },
    }
  } catch (error) {
    await bluez.close()
    throw error
  }
}

export type BluetoothRig = Awaited<ReturnType<typeof startBluetoothRig>>
