import type { Client, Volume } from '@v1esp/core'

/** Saved, as the detector's buttons do: an unsaved volume would change back whenever Bluetooth drops. */
export const writeVolume = (client: Client, volume: Partial<Volume>, feedback: boolean) =>
  client.setVolume(volume, { save: true, feedback })
