import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { findProgram } from '../chromium.js'

/** Why the stand-in BlueZ can't run on this machine, or null. With `CI` set always null, so that tests fail instead. */
export function rigUnavailableReason(): string | null {
  if (process.env.CI) return null
  if (process.platform !== 'linux') return `The Bluetooth rig needs Linux, and this is ${process.platform}.`
  return findProgram('dbus-daemon') ? null : 'The Bluetooth rig needs dbus-daemon: run node scripts/ensure-browser.mjs.'
}

/** Starts a D-Bus of our own, which can activate none of the machine's services. `policy` adds XML rules. */
export async function startPrivateBus(policy = '') {
  const folder = mkdtempSync(join(tmpdir(), 'v1esp-bus-'))
  const config = join(folder, 'bus.conf')
  const address = `unix:path=${join(folder, 'socket')}`
  writeFileSync(
    config,
    `<busconfig><listen>${address}</listen><auth>EXTERNAL</auth><policy context="default">
      <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>${policy}
    </policy></busconfig>`,
  )
  const daemon = spawn('dbus-daemon', [`--config-file=${config}`, '--nofork', '--print-address'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const exited = once(daemon, 'exit')
  function kill() {
    process.off('exit', kill)
    daemon.kill()
    rmSync(folder, { recursive: true, force: true })
  }
  process.on('exit', kill)
  await Promise.race([once(daemon.stdout, 'data'), exited.then(() => Promise.reject(new Error('dbus-daemon exited.')))])
  return {
    address,
    async stop() {
      kill()
      await exited
    },
  }
}
