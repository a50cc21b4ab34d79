import { type Lockout, parseLockout } from '@v1esp/assist'
import * as v from 'valibot'
import { DEFAULTS, LIMITS, type Preferences, THEMES } from '../preferences/preferences.js'
import { BANDS, DIRECTIONS, PHOTO_RADARS } from '../ui/words.js'

// The stored formats, which docs/storage.md describes. Every later release must read them.

const between = (min: number, max: number) => v.pipe(v.number(), v.minValue(min), v.maxValue(max))
const whole = (min: number, max: number) => v.pipe(between(min, max), v.integer())
const keyOf = <Key extends string>(table: Record<Key, unknown>) => v.picklist(Object.keys(table) as Key[])

const id = v.pipe(v.string(), v.nonEmpty())
/** Up to the end of the year 9999, as far as the exports' dates go. */
const time = between(0, 253_402_300_799_000)
const megahertz = whole(0, 65_535)

const PREFERENCES: Partial<Record<string, v.GenericSchema>> = {
  ...Object.fromEntries(
    Object.entries(DEFAULTS).flatMap(([key, value]) => (value === false ? [[key, v.boolean()]] : [])),
  ),
  ...Object.fromEntries(Object.entries(LIMITS).map(([key, [min, max]]) => [key, whole(min, max)])),
  theme: v.picklist(THEMES),
  speedUnit: v.picklist(['mph', 'km/h']),
  lockoutBands: v.array(v.picklist(['X', 'K'])),
  profileOnConnect: v.nullable(id),
} satisfies Partial<Record<keyof Preferences, v.GenericSchema>>

/** A preference that this release doesn't know is kept, and ignored. */
const preference = v.pipe(
  v.object({ id, value: v.unknown() }),
  v.check(
    (row) => !Object.hasOwn(PREFERENCES, row.id) || v.is(PREFERENCES[row.id] ?? v.never(), row.value),
    ({ input }) => `${input.id} cannot be ${JSON.stringify(input.value)}`,
  ),
)

/** What a detector can be set to. A part that is null is left alone. */
const detectorState = v.object({
  firmware: v.string(),
  /** Whether it was in Euro mode, which changes what `mode` means. */
  euro: v.boolean(),
  settings: v.nullable(v.record(v.string(), v.union([v.boolean(), v.string(), v.number()]))),
  ranges: v.nullable(v.array(v.object({ lowerMHz: megahertz, upperMHz: megahertz }))),
  mode: v.nullable(v.picklist(['all-bogeys', 'logic', 'advanced-logic'])),
  volume: v.nullable(v.object({ main: whole(0, 9), muted: whole(0, 9) })),
})

const lockout = v.pipe(
  v.unknown(),
  v.rawTransform<unknown, Lockout>(({ dataset, addIssue, NEVER }) => {
    try {
      return parseLockout(dataset.value)
    } catch (error) {
      addIssue({ message: (error as Error).message.replace(/\.$/, '') })
      return NEVER
    }
  }),
)

export const RECORDS = {
  preferences: preference,
  profiles: v.object({ id, name: v.pipe(v.string(), v.nonEmpty()), savedAt: time, state: detectorState }),
  savedStates: v.object({
    id,
    serialNumber: v.string(),
    savedAt: time,
    state: detectorState,
    userBytes: v.pipe(v.array(whole(0, 255)), v.length(6)),
  }),
  log: v.object({
    id,
    startedAt: time,
    durationMs: time,
    band: keyOf(BANDS),
    frequencyMHz: v.nullable(megahertz),
    peakBars: whole(0, 8),
    direction: keyOf(DIRECTIONS),
    passed: v.boolean(),
    junk: v.boolean(),
    photo: v.nullable(keyOf(PHOTO_RADARS)),
    detector: v.nullable(v.string()),
    position: v.nullable(v.object({ latitude: between(-90, 90), longitude: between(-180, 180) })),
  }),
  lockouts: lockout,
}

export type DetectorState = v.InferOutput<typeof detectorState>
export type PreferenceRow = v.InferOutput<typeof RECORDS.preferences>
export type Profile = v.InferOutput<typeof RECORDS.profiles>
export type SavedState = v.InferOutput<typeof RECORDS.savedStates>
export type LogEntry = v.InferOutput<typeof RECORDS.log>
