import { type Alert, createClient, type Display } from '@v1esp/core'
import { createSimulator } from '@v1esp/simulator'
import { createStores } from '@v1esp/stores'
import { webBluetooth } from '@v1esp/web-bluetooth'

const transports = { detector: webBluetooth(), demo: createSimulator() }
let source: keyof typeof transports = 'detector'

// Outside any component, so that the link outlives renders. Inert until `connect`, so a server can import it.
export const client = createClient({ open: (sink, signal) => transports[source].open(sink, signal) })
export const stores = createStores(client)

/** Call it straight from a tap: the browser opens its chooser only then. */
export function connect(to: typeof source) {
  source = to
  return client.connect()
}

/** An empty list is not "all clear": laser is never in it, and it can lag behind the display. */
export function headline(display: Display | null, alerts: readonly Alert[]) {
  if (!display) return 'No data'
  if (!display.searching) return 'Not searching'
  if (display.alerting && display.bands.laser !== 'off') return 'Laser'
  return display.alerting || alerts.length ? 'Alert' : 'No alerts'
}
