import type { Client, Display, Lamp } from '@v1esp/core'

/** Frequencies jitter by about 5 MHz either way. */
const SAME_SIGNAL_MHZ = 12

const count = ({ bogey }: Display) => Number.parseInt(bogey.char ?? '', 16)

/**
 * Notes what is alerting at a tap, and returns a test of whether something has since joined or replaced it.
 * The client does the same from its own call on, which misses the time that a tap spends waiting here.
 */
export function watchTap(client: Client): () => boolean {
  const before = client.display
  const lamps: Partial<Record<string, Lamp>> = before?.bands ?? {}
  // The table lags the display, and may still hold an alert whose lamp is out.
  const meant = client.alerts.filter(({ band }) => lamps[band] !== 'off')
  return () => {
    const { display, alerts } = client
    if (!display) return false
    if (!before || count(display) > count(before)) return true
    if (Object.entries(display.bands).some(([band, lamp]) => lamp !== 'off' && lamps[band] === 'off')) return true
    const remains = meant.some((old) =>
      alerts.some(({ frequencyMHz }) => Math.abs(frequencyMHz - old.frequencyMHz) <= SAME_SIGNAL_MHZ),
    )
    return meant.length > 0 && alerts.length > 0 && !remains
  }
}
