// Compiled by the type checker and never built: each marked line must stay an error.
import type { Client } from '../src/index.js'

export async function misuse(client: Client) {
  await client.updateSettings({ kaSensitivity: 'relaxed', kuBand: true })
  await client.updateSettings({ kMuteSeconds: 30, muteVolume: 'lever' })
  // @ts-expect-error No such key.
  await client.updateSettings({ xband: true })
  // @ts-expect-error No such choice.
  await client.updateSettings({ kaSensitivity: 'high' })
  // @ts-expect-error No such time.
  await client.updateSettings({ kMuteSeconds: 6 })
  // @ts-expect-error A switch is a boolean.
  await client.updateSettings({ laser: 1 })
  // @ts-expect-error No such mode.
  await client.setMode('euro')
  // @ts-expect-error No such event.
  client.on('alert', () => {})

  const settings = await client.getSettings()
  // @ts-expect-error Only Gen1 has it.
  if (settings.kind === 'gen2') return settings.values.pop
}
