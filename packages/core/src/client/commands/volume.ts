import { checkBoolean, checkChoice, checkInteger, checkObject, invalid } from '../../arguments.js'
import { MESSAGES } from '../../messages/catalog.js'
import type { Volume } from '../../messages/types.js'
import { firmwareOf, type Runner, read, tell, writeAndRead } from './steps.js'
import type { Commands } from './types.js'

const LOCK = ['volume']
const FLAGS = ['feedback', 'skipFeedbackIfUnchanged', 'save', 'keepOnDisconnect'] as const

const differs = (actual: Volume, wanted: Volume) =>
  (actual.main !== wanted.main || actual.muted !== wanted.muted) &&
  `the volume is ${actual.main}, and ${actual.muted} when muted`

function checkVolume(volume: Partial<Volume>): Partial<Volume> {
  checkObject('volume', volume)
  const entries = Object.entries(volume).filter(([, level]) => level !== undefined)
  if (!entries.length) throw invalid('volume', volume, '{ main }, { muted } or both')
  for (const [key, level] of entries) {
    checkChoice('A key of volume', key, ['main', 'muted'])
    checkInteger(`The ${key} volume`, level, 0, 9)
  }
  return Object.fromEntries(entries)
}

export const volumeCommands = (runner: Runner) =>
  ({
    getVolume: (options) => runner.run('getVolume', options, LOCK, (operation) => read(operation, MESSAGES.volume)),

    getAllVolumes: (options) =>
      runner.run('getAllVolumes', options, LOCK, (operation) => read(operation, MESSAGES.allVolumes)),

    async setVolume(volume, options) {
      const change = checkVolume(volume)
      const flags = FLAGS.map((flag) => checkBoolean(flag, options?.[flag] ?? false))
      const message = MESSAGES.writeVolume
      return runner.run('setVolume', options, LOCK, async (operation) => {
        const { capabilities } = await firmwareOf(
          operation,
          message.needs,
          options?.save === false && 'savedVolume',
          options?.keepOnDisconnect && 'keepVolumeOnDisconnect',
        )
        // Older firmware saves every write, and has no such bit.
        const save = !!flags[2] && capabilities.savedVolume
        const whole = 'main' in change && 'muted' in change
        const wanted = { ...(whole ? null : await read(operation, MESSAGES.volume)), ...change } as Volume
        const steps = { message, payload: message.encode(wanted, flags.with(2, save)), needsEcho: flags[3] }
        if (save) {
          const query = MESSAGES.allVolumes
          await writeAndRead(
            operation,
            { ...steps, query },
            (all) => differs(all.current, wanted) || differs(all.saved, wanted),
          )
        } else {
          await writeAndRead(operation, { ...steps, query: MESSAGES.volume }, (current) => differs(current, wanted))
        }
        return wanted
      })
    },

    showVolume: (options) => runner.run('showVolume', options, [], (operation) => tell(operation, MESSAGES.showVolume)),

    abortAudioDelay: (options) =>
      runner.run('abortAudioDelay', options, [], (operation) => tell(operation, MESSAGES.abortAudioDelay)),
  }) satisfies Partial<Commands>
