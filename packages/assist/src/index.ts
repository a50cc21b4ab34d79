export { createAssist } from './assist.js'
export { type Lockout, type LockoutStorage, mergeLockout, parseLockout } from './lockouts/record.js'
export { ASSIST_DEFAULTS, type AssistOptions } from './options.js'
export { createTracker } from './tracking/tracker.js'
export type {
  Encounter,
  Fix,
  GeolocationFix,
  Position,
  Track,
  Tracker,
  TrackerEvents,
  TrackerOptions,
} from './tracking/types.js'
export type { Assist, AssistEvents, AssistSetup, AssistState, Excuse, Speak } from './types.js'
