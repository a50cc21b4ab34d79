import type { Alert } from '@v1esp/core'
import type { Simulator } from '@v1esp/simulator'

/** Notes every row that the detector sends, to judge the tables that a client publishes. */
export function watchTables(sim: Simulator, inFlightMs: number) {
  const rows: { index: number; count: number; mhz: number; at: number }[] = []
  sim.onPacket(({ id, payload: [position = 0, high = 0, low = 0] }) => {
    if (id !== 0x43) return
    rows.push({ index: position >> 4, count: position & 15, mhz: (high << 8) | low, at: performance.now() })
    if (rows.length > 60) rows.shift()
  })

  /** Whether rows 1…n of the table were sent in order, ending at `end`, with none between unless `gaps`. */
  function sentUpTo(end: number, alerts: readonly Alert[], gaps: boolean): boolean {
    let index = alerts.length
    for (const row of rows.slice(0, end + 1).reverse()) {
      if (row.index === index && row.count === alerts.length && row.mhz === alerts[index - 1]?.frequencyMHz) index--
      else if (!gaps || index === alerts.length) return false
      if (!index) return true
    }
    return false
  }

  return {
    /** How many rows are left of the pass that the detector is sending. */
    rowsLeft: () => (rows.at(-1)?.count ?? 0) - (rows.at(-1)?.index ?? 0),

    /**
     * A table must be rows that were just sent, in sequence, and in one pass. With no sequence numbers, only timing
     * can tell passes apart once a whole table's worth of packets is lost: `jitter` waives that last part.
     */
    check(alerts: readonly Alert[], jitter: boolean): string | undefined {
      const sent = rows.some(({ at }, end) => performance.now() - at <= inFlightMs && sentUpTo(end, alerts, jitter))
      if (alerts.length && !sent)
        return `published ${alerts.map(({ frequencyMHz }) => frequencyMHz)}, which wasn't just sent`
    },
  }
}
