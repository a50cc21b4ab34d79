import { MESSAGES } from '../../messages/catalog.js'
import { addressOf, identified, type Runner, read } from './steps.js'
import type { Commands } from './types.js'

export const identityCommands = (runner: Runner) =>
  ({
    identify: (options) => runner.run('identify', options, [], identified),

    async getVersion(options) {
      const to = addressOf(runner, options)
      return runner.run('getVersion', options, [], (operation) => read(operation, MESSAGES.version, to))
    },

    async getSerialNumber(options) {
      const to = addressOf(runner, options)
      return runner.run('getSerialNumber', options, [], (operation) => read(operation, MESSAGES.serialNumber, to))
    },

    getBatteryVoltage: (options) =>
      runner.run('getBatteryVoltage', options, [], (operation) => read(operation, MESSAGES.battery)),
  }) satisfies Partial<Commands>
