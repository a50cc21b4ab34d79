import type { Alert, Capabilities, Client, Detector, Display, Mode, Status, Volume } from '@v1esp/core'
import { atom, batch, type ReadableAtom, type WritableAtom } from 'nanostores'
import { keep, whileListened } from './helpers.js'

/** The atoms that follow the detector's packets. With no display, flags are false and the rest is null or empty. */
export interface LiveStores {
  readonly $status: ReadableAtom<Status>
  /** Whether display packets are arriving. Check it before showing "no alerts". */
  readonly $live: ReadableAtom<boolean>
  readonly $detector: ReadableAtom<Detector | null>
  readonly $capabilities: ReadableAtom<Capabilities | null>
  readonly $display: ReadableAtom<Display | null>
  readonly $alerts: ReadableAtom<readonly Alert[]>
  /** The alert that the detector marks as the highest threat, if it marks one. */
  readonly $priorityAlert: ReadableAtom<Alert | null>
  /** The alerts that the detector has judged false. They are in `$alerts` too. */
  readonly $junkAlerts: ReadableAtom<readonly Alert[]>
  /** The direction of a laser alert. */
  readonly $laser: ReadableAtom<Alert['direction'] | null>
  /** The last known mode: older firmware hides it during an alert. Null again once data stops. */
  readonly $mode: ReadableAtom<Mode | null>
  /** From V4.1028. */
  readonly $volume: ReadableAtom<Volume | null>
  readonly $muted: ReadableAtom<boolean>
  readonly $displayOn: ReadableAtom<boolean>
  /** From V4.1037. */
  readonly $displayActive: ReadableAtom<boolean | null>
  readonly $euro: ReadableAtom<boolean>
  readonly $legacy: ReadableAtom<boolean>
  readonly $customSweeps: ReadableAtom<boolean>
  readonly $timeSlicing: ReadableAtom<boolean>
  readonly $searching: ReadableAtom<boolean>
}

type Name = keyof LiveStores
type Values = { [Key in Name]: LiveStores[Key] extends ReadableAtom<infer Value> ? Value : never }

const ALERT_STORES = ['$alerts', '$priorityAlert', '$junkAlerts'] as const
const DIRECTIONS = ['front', 'side', 'rear'] as const

function laserDirection(display: Display | null): Values['$laser'] {
  if (!display?.alerting || display.bands.laser === 'off') return null
  // Laser is always the priority alert, and among several arrows that one's blinks.
  const showing = (lamp: string) => DIRECTIONS.find((direction) => display.arrows[direction] === lamp)
  return showing('blinking') ?? showing('on') ?? 'unknown'
}

function project({ status, live, detector, display, alerts }: Client, old: Partial<Values>): Values {
  const sameAlerts = alerts === old.$alerts
  const priority = alerts.find((alert) => alert.priority) ?? null
  return {
    $status: status,
    $live: live,
    $detector: detector,
    $capabilities: keep(old.$capabilities ?? null, detector?.capabilities ?? null),
    $display: display,
    $alerts: alerts,
    $priorityAlert: keep(old.$priorityAlert ?? null, priority),
    $junkAlerts:
      (sameAlerts && old.$junkAlerts) ||
      keep(
        old.$junkAlerts ?? [],
        alerts.filter((alert) => alert.junk),
      ),
    $laser: laserDirection(display),
    $mode: display && (display.mode ?? old.$mode ?? null),
    $volume: keep(old.$volume ?? null, display?.volume ?? null),
    $muted: !!display?.muted,
    $displayOn: !!display?.displayOn,
    $displayActive: display?.displayActive ?? null,
    $euro: !!display?.euro,
    $legacy: !!display?.legacy,
    $customSweeps: !!display?.customSweeps,
    $timeSlicing: !!display?.timeSlicing,
    $searching: !!display?.searching,
  }
}

/** `also` runs inside each batch, for stores that must change along with these. */
export function createLiveStores(client: Client, also: () => void): LiveStores {
  let values = project(client, {})
  const names = Object.keys(values) as Name[]
  const stores = Object.fromEntries(names.map((name) => [name, atom(values[name])])) as Record<Name, WritableAtom>

  // The client has set all its values before the first of a packet's events, so that one brings them all. If a
  // listener throws, nanostores serves the rest before it rethrows, and the client reports it.
  function sync() {
    const { status, detector, display, alerts } = client
    const { $status, $detector, $display, $alerts } = values
    if (display === $display && alerts === $alerts && status === $status && detector === $detector) return
    values = project(client, values)
    batch(() => {
      for (const name of names) stores[name].set(values[name])
      also()
    })
  }

  for (const event of ['status', 'live', 'detector', 'display'] as const) client.on(event, sync)
  // Only while wanted, since with `alerts: 'on-demand'` listening is what runs the stream.
  for (const name of ALERT_STORES) {
    whileListened(stores[name], () => {
      sync()
      return client.on('alerts', sync)
    })
  }
  return stores
}
