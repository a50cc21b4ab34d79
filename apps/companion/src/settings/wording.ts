import type { Question } from '../ui/use-confirm.js'

/** `with-unmute` as `With unmute`, and true as `On`. */
export function choiceName(value: boolean | string | number) {
  if (typeof value === 'boolean') return value ? 'On' : 'Off'
  return `${value}`.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase())
}

export const EURO_SWITCH: Question = {
  title: 'Switch between USA and Euro mode?',
  text: 'This changes what the detector sweeps for, and a Gen2 resets its custom frequencies.',
  yes: 'Switch',
}

const FORCE_LEGACY: Question = {
  title: 'Force Legacy mode?',
  text: "This cuts off the app: no frequencies, no settings and no way back from here. Only the detector's own controls undo it.",
  yes: 'Force Legacy',
}

export const factoryReset = (device: string): Question => ({
  title: `Reset the ${device}?`,
  text: 'Everything on it goes back to how it left the factory.',
  yes: 'Reset',
})

/** What to ask before a setting takes this value, if anything. */
export const questionFor = (key: string, value: unknown) =>
  key === 'euro' ? EURO_SWITCH : key === 'forceLegacy' && value ? FORCE_LEGACY : undefined

// Any setting that matches none of these is listed under the last, so a new one always shows.
const GROUPS: readonly (readonly [string, RegExp])[] = [
  ['Bands', /^(x|k|ka|ku)Band$|laser$|^pop$/i],
  ['Photo radar', /^photo/],
  ['Muting', /mut|bogeyLock/i],
  ['Sensitivity and filters', /sensitivity|verifier|filter|guard|bsm|priority|euro|custom/i],
  ['Other', /./],
]

/** Sorts settings into titled groups, leaving out the empty ones. */
export function grouped<Setting extends { key: string }>(settings: readonly Setting[]) {
  const titleOf = ({ key }: Setting) => GROUPS.find(([, pattern]) => pattern.test(key))?.[0]
  return ['Bands', 'Sensitivity and filters', 'Muting', 'Photo radar', 'Other']
    .map((title) => [title, settings.filter((setting) => titleOf(setting) === title)] as const)
    .filter(([, members]) => members.length)
}
