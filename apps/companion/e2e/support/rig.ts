import type { Page } from '@playwright/test'
import type { Transport } from '@v1esp/core'
import { type BluetoothRig, rigUnavailableReason, startBluetoothRig } from '@v1esp/testing'
import { test as base, button, CONTEXT } from './fixtures.js'

type Detectors = { transport: Transport; name?: string }[]

/** `connectRig` opens the app in Chromium on its own Bluetooth stack, and taps Connect. */
export const test = base.extend<{
  connectRig: (detectors: Detectors, prepare?: (page: Page) => Promise<unknown>) => Promise<BluetoothRig>
}>({
  async connectRig({ url }, use) {
    const reason = rigUnavailableReason()
    base.skip(!!reason, reason ?? '')
    let rig: BluetoothRig | undefined
    await use(async (detectors, prepare) => {
      rig = await startBluetoothRig({ detectors, context: CONTEXT })
      await prepare?.(rig.page)
      await rig.page.goto(url)
      await button(rig.page, 'Connect').click()
      return rig
    })
    await rig?.close()
  },
})
