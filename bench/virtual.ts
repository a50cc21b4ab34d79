import { type Clock, install } from '@sinonjs/fake-timers'
import { type Client, createClient } from '@v1esp/core'
import { createSimulator, type Simulator, type SimulatorOptions } from '@v1esp/simulator'

export interface Rig {
  readonly clock: Clock
  readonly sim: Simulator
  readonly client: Client
}

/** Runs `measure` with a simulator and a client, just connected, on a virtual clock. */
export async function onVirtualClock<Result>(options: SimulatorOptions, measure: (rig: Rig) => Promise<Result>) {
  const clock = install({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })
  const sim = createSimulator(options)
  const client = createClient(sim)
  try {
    const connected = client.connect()
    while (client.status.state === 'connecting') await clock.tickAsync(1)
    await connected
    return await measure({ clock, sim, client })
  } finally {
    await client.disconnect()
    clock.uninstall()
  }
}
