import { checkChoice, checkDuration, checkFunction, checkObject, checkOptions, invalid } from '../arguments.js'
import { EspError } from '../errors.js'
import type { Transport } from '../transport/types.js'
import { drivingCommands } from './commands/driving.js'
import { identityCommands } from './commands/identity.js'
import { MUTE_LOCK, muteCommands } from './commands/mute.js'
import { rawCommands } from './commands/raw.js'
import { resetCommands } from './commands/reset.js'
import { savvyCommands } from './commands/savvy.js'
import { settingsCommands } from './commands/settings.js'
import type { Runner } from './commands/steps.js'
import { sweepCommands } from './commands/sweeps.js'
import { volumeCommands } from './commands/volume.js'
import { Connection, defaultBackoff } from './connection.js'
import { Hub } from './hub.js'
import type { Context } from './session.js'
import { createStream } from './stream.js'
import type { Client, ClientOptions } from './types.js'

/**
 * Creates a client for the detector behind a transport. Nothing happens, and no timer runs, until `connect()`.
 * Throws `invalid-argument` for a bad option.
 */
export function createClient(transport: Transport, options: ClientOptions = {}): Client {
  checkObject('The options', options)
  const { alerts = 'always', reconnect = defaultBackoff, timeoutMs = 2500, silenceMs = 1500, deviceId = 6 } = options
  if (typeof transport?.open !== 'function') throw invalid('transport', transport, 'a Transport')
  if (reconnect !== false && typeof reconnect !== 'function')
    throw invalid('reconnect', reconnect, 'false or a function')
  checkChoice('alerts', alerts, ['always', 'on-demand', 'manual'])
  checkChoice('deviceId', deviceId, [3, 4, 5, 6])
  checkDuration('timeoutMs', timeoutMs)
  checkDuration('silenceMs', silenceMs)

  const hub = new Hub()
  const { state, listeners } = hub
  const stream: Context['stream'] = { wanted: alerts === 'always' }
  const connection = new Connection(transport, { hub, deviceId, silenceMs, stream }, reconnect)

  const runner: Runner = {
    deviceId,
    get session() {
      return connection.session
    },
    async run(name, command, locks, body) {
      const { signal, timeoutMs: ms = timeoutMs } = checkOptions(command)
      const job = { name, locks, signal, timeoutMs: checkDuration('timeoutMs', ms) }
      const { session } = connection
      if (!session) throw new EspError('not-connected', `${name} needs a connection. Call connect() and await it.`)
      return session.scheduler.run({ ...job, urgent: locks === MUTE_LOCK }, (operation) => body(operation, session))
    },
  }

  const on: Client['on'] = (event, listener) => {
    checkChoice('event', event, Object.keys(listeners))
    checkFunction('listener', listener)
    /** Only the first listener and the last change the demand, so that `stopAlerts` isn't overruled by others. */
    function changeListeners<Result>(change: () => Result): Result {
      const before = listeners.alerts.length > 0
      const result = change()
      if (alerts === 'on-demand' && listeners.alerts.length > 0 !== before) stream.wanted = !before || !!stream.pinned
      return result
    }
    const off = changeListeners(() => hub.on(event, listener))
    return () => changeListeners(off)
  }

  return {
    get status() {
      return state.status
    },
    get live() {
      return state.live
    },
    get detector() {
      return state.detector
    },
    get display() {
      return state.display
    },
    get alerts() {
      return state.alerts
    },
    connect: () => connection.connect(),
    disconnect: () => connection.disconnect(),
    on,
    stream: (event, given) => createStream((listener) => on(event, listener), hub.report, checkOptions(given).signal),
    ...identityCommands(runner),
    ...muteCommands(runner),
    ...drivingCommands(runner),
    ...volumeCommands(runner),
    ...settingsCommands(runner),
    ...resetCommands(runner),
    ...sweepCommands(runner),
    ...savvyCommands(runner),
    ...rawCommands(runner),
  }
}
