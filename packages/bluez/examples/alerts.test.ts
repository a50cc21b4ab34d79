import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseCapture } from '@v1esp/core'
import { createSimulator } from '@v1esp/simulator'
import { rigUnavailableReason, startBluez } from '@v1esp/testing'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'

const eventually = (check) => vi.waitFor(check, 60_000)
let simulator
let rig
let folder

beforeEach(async (context) => {
  const reason = rigUnavailableReason()
  if (reason) context.skip(reason)
  simulator = createSimulator({ scenario: 'quiet' })
  rig = await startBluez({ detectors: [{ transport: simulator }], adapters: [{ name: 'hci0', powered: false }] })
  folder = mkdtempSync(join(tmpdir(), 'v1esp-'))
  return async () => {
    await rig.close()
    rmSync(folder, { recursive: true })
  }
})

function run(...args) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'packages/bluez/examples/alerts.mjs', ...args], {
    cwd: fileURLToPath(new URL('../../..', import.meta.url)),
    env: { ...process.env, DBUS_SYSTEM_BUS_ADDRESS: rig.busAddress, XDG_STATE_HOME: folder },
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text))
  return {
    child,
    output,
    exited: once(child, 'close'),
    lastLine: () => JSON.parse(output.stdout.trim().split('\n').at(-1)),
  }
}

test('prints alerts across a lost link, records them, and exits by itself after Ctrl-C', async () => {
  const file = join(folder, 'drive.txt')
  writeFileSync(file, 'an older recording\n')
  simulator.setThreats([{ band: 'Ka', frequencyMHz: 34_700 }])
  const { child, exited, lastLine, output } = run('--address', rig.detectors[0].address, '--record', file)
  await eventually(() => expect(lastLine()).toMatchObject({ live: true, alerts: [{ frequencyMHz: 34_700 }] }))

  rig.detectors[0].dropLink()
  simulator.setThreats([{ band: 'laser' }])
  await eventually(() => expect(lastLine()).toMatchObject({ alerting: true, laser: true, alerts: [] }))
  expect(output.stdout).toContain('"live":false')

  child.kill('SIGINT')
  expect(await exited).toEqual([0, null])
  expect(rig.detectors[0].connected).toBe(false)
  expect(parseCapture(readFileSync(file)).entries.map(({ bytes }) => bytes[3])).toContain(0x43)
})

test('says why it cannot connect, exits with 1, and spares an older recording', async () => {
  const file = join(folder, 'drive.txt')
  writeFileSync(file, 'an older recording\n')
  await rig.crash()
  const { exited, output } = run('--record', file)
  expect(await exited).toEqual([1, null])
  expect(output).toEqual({ stdout: '', stderr: expect.stringContaining('BlueZ is not running') })
  expect(readFileSync(file, 'utf8')).toBe('an older recording\n')
})
