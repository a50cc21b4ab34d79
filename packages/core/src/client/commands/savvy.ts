import { checkBoolean, invalid, isInteger } from '../../arguments.js'
import { MESSAGES } from '../../messages/catalog.js'
import { writeLocks } from './settings.js'
import { type Runner, read, SAVVY, writeAndRead } from './steps.js'
import type { Commands } from './types.js'

export function savvyCommands(runner: Runner) {
  const locks = writeLocks(SAVVY)
  const steps = { to: SAVVY, query: MESSAGES.savvyStatus }
  return {
    getSavvyStatus: (options) =>
      runner.run('getSavvyStatus', options, locks, (operation) => read(operation, MESSAGES.savvyStatus, SAVVY)),

    getVehicleSpeed: (options) =>
      runner.run('getVehicleSpeed', options, [], (operation) => read(operation, MESSAGES.vehicleSpeed, SAVVY)),

    async setSavvyThreshold(kph, options) {
      if (kph !== 'never' && kph !== 'always' && !isInteger(kph, 1, 254)) {
        throw invalid('The threshold', kph, 'whole km/h from 1 to 254, "never" or "always"')
      }
      const message = MESSAGES.savvyThreshold
      return runner.run('setSavvyThreshold', options, locks, (operation) =>
        writeAndRead(
          operation,
          { ...steps, message, payload: message.encode(kph) },
          ({ threshold, overridden }) => (threshold !== kph || !overridden) && `its threshold is ${threshold}`,
        ),
      )
    },

    async setSavvyUnmute(on, options) {
      const payload = [+checkBoolean('on', on)]
      return runner.run('setSavvyUnmute', options, locks, (operation) =>
        writeAndRead(
          operation,
          { ...steps, message: MESSAGES.savvyUnmute, payload },
          ({ unmute }) => unmute !== on && `unmute is ${unmute}`,
        ),
      )
    },
  } satisfies Partial<Commands>
}
