import { parseCapture } from '@v1esp/core'
import { counted } from '../ui/words.js'
import { importBackup, parseBackup } from './backup.js'

const JOBS = {
  /** Checks a backup, and says what it holds. */
  describeBackup(bytes: Uint8Array) {
    const { profiles, log, lockouts, savedStates } = parseBackup(bytes)
    return [
      counted(profiles.length, 'profile'),
      counted(log.length, 'log entry', 'log entries'),
      counted(lockouts.filter(({ state }) => state !== 'removed').length, 'lockout'),
      counted(savedStates.length, 'saved detector state'),
    ].join(', ')
  },
  importBackup: (bytes: Uint8Array) => importBackup(parseBackup(bytes)),
  checkCapture: (bytes: Uint8Array) => void parseCapture(bytes),
}

/** Each returns little, since the page would have to stop to take in a large result. */
export type Jobs = typeof JOBS

addEventListener('message', async ({ data: { job, file } }: MessageEvent<{ job: keyof Jobs; file: Blob }>) => {
  try {
    postMessage({ value: await JOBS[job](new Uint8Array(await file.arrayBuffer())) })
  } catch (error) {
    postMessage({ failure: (error as Error).message })
  }
})
