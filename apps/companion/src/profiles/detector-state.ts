import { checkSweeps, type FrequencyRange, SETTINGS, type SettingsPatch } from '@v1esp/core'
import type { DetectorState } from '../data/records.js'
import { rangesName } from '../frequencies/frequency.js'
import type { Session } from '../session/session.js'
import { choiceName } from '../settings/wording.js'
import { describeError } from '../shell/notices.js'
import { modeName } from '../ui/words.js'
import { writeVolume } from './volume.js'

/** One line of the account of applying a state. */
export interface Result {
  readonly outcome: 'changed' | 'skipped' | 'failed'
  readonly text: string
}

type Note = (outcome: Result['outcome'], text: string) => void
type Step = (session: Session, state: DetectorState, note: Note) => Promise<void>

/** Reads everything that a profile can hold. */
export async function readState({ client, stores }: Session): Promise<DetectorState> {
  const { version, capabilities } = await client.identify()
  const [{ values }, ranges, volume] = await Promise.all([
    client.getSettings(),
    client.getSweeps(),
    capabilities.volume ? client.getVolume() : null,
  ])
  const euro = 'euro' in values && !!values.euro
  return { firmware: version ?? '', euro, settings: { ...values }, ranges, mode: stores.$mode.get(), volume }
}

const applySettings: Step = async ({ client }, { settings }, note) => {
  if (!settings) return
  const { kind, values } = await client.getSettings()
  const current: Partial<Record<string, unknown>> = values
  const changes = Object.entries(settings).flatMap(([key, value]) => {
    if (current[key] === value) return []
    const own = SETTINGS.find((setting) => setting.key === key && setting.kind === kind)
    const label = (own ?? SETTINGS.find((setting) => setting.key === key))?.label ?? key
    const text = `${label}: ${choiceName(value)}`
    if (!own?.choices.includes(value) || current[key] === undefined)
      note('skipped', `${text}. This firmware can't do it.`)
    else if (key === 'forceLegacy') note('skipped', `${text}. It would cut off the app.`)
    else return [{ key, value, text }]
    return []
  })
  if (!changes.length) return
  await client.updateSettings(Object.fromEntries(changes.map(({ key, value }) => [key, value])) as SettingsPatch)
  for (const { text } of changes) note('changed', text)
}

const applyRanges: Step = async ({ client }, { ranges }, note) => {
  if (!ranges) return
  const [before, sections, capacity] = await Promise.all([
    client.getSweeps(),
    client.getSweepSections(),
    client.getSweepCapacity(),
  ])
  const same = (other: readonly FrequencyRange[]) => rangesName(other) === rangesName(before)
  if (same(ranges)) return
  const [problem] = checkSweeps(ranges, sections, capacity)
  if (problem) return note('skipped', `Frequencies: this detector can't hold them. ${problem.message}`)
  const stored = await client.setSweeps(ranges)
  if (!same(stored)) note('changed', `Frequencies: ${rangesName(stored)}`)
}

const applyMode: Step = async ({ client, stores }, { mode, euro }, note) => {
  if (!mode) return
  const { values } = await client.getSettings()
  const text = `Mode: ${modeName(mode, euro)}`
  // USA's Logic is Euro's Ka only, which would silence K.
  if (euro !== ('euro' in values && values.euro))
    return note('skipped', `${text}. It is for ${euro ? 'Euro' : 'USA'} mode.`)
  if (stores.$mode.get() === mode) return
  await client.setMode(mode)
  note('changed', text)
}

const applyVolume: Step = async ({ client }, { volume }, note) => {
  if (!volume) return
  const text = `Volume: ${volume.main}, muted ${volume.muted}`
  if (!(await client.identify()).capabilities.volume) return note('skipped', `${text}. This firmware can't do it.`)
  const before = await client.getVolume()
  if (before.main === volume.main && before.muted === volume.muted) return
  await writeVolume(client, volume, false)
  note('changed', text)
}

// Settings come first, since a Euro switch resets the frequencies and changes what a mode means.
const STEPS = { Settings: applySettings, Frequencies: applyRanges, Mode: applyMode, Volume: applyVolume }

/** Applies each part, carrying on after one that fails. Never rejects. */
export async function applyState(session: Session, state: DetectorState, say: (text: string) => void) {
  const results: Result[] = []
  const note: Note = (outcome, text) => void results.push({ outcome, text })
  const steps = Object.entries(STEPS)
  for (const [index, [name, step]] of steps.entries()) {
    say(`Step ${index + 1} of ${steps.length}: ${name.toLowerCase()}…`)
    await step(session, state, note).catch((error) => note('failed', `${name}: ${describeError(error)}`))
  }
  return results
}

/** Whether applying the state would switch between USA and Euro mode. */
export function switchesEuro({ client }: Session, { settings }: DetectorState) {
  return settings?.euro !== undefined && settings.euro !== client.display?.euro
}
