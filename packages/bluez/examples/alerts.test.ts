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

function run(args, nodeOptions = []) {
  const script = 'packages/bluez/examples/alerts.mjs'
  const child = spawn(process.execPath, ['--import', 'tsx', ...nodeOptions, script, ...args], {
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
  const { child, exited, lastLine, output } = run(['--address', rig.detectors[0].address, '--record', file])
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

test('saves as it goes, so that a power cut spares the recording', async () => {
  const file = join(folder, 'drive.txt')
  writeFileSync(file, 'an older recording\n')
  const { child, exited } = run(['--address', rig.detectors[0].address, '--record', file])
  await eventually(() => expect(readFileSync(file, 'utf8')).toContain(' rx '))
  const { length } = readFileSync(file)
  await eventually(() => expect(readFileSync(file).length).toBeGreaterThan(length))
  child.kill('SIGKILL')
  await exited
  const times = parseCapture(readFileSync(file)).entries.map(({ atMs }) => atMs)
  expect(times).toEqual(times.toSorted((a, b) => a - b))
  expect(readFileSync(file, 'utf8').match(/v1esp capture/g)).toHaveLength(1)
})

test('a full disk ends the recording but not the alerts, and it still lets go and exits', async () => {
  const fullDisk = `data:text/javascript,
    import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
    const { writeFileSync } = fs;
    fs.writeFileSync = (file, ...rest) => { if (typeof file === 'number') throw new Error('ENOSPC'); writeFileSync(file, ...rest) };
    syncBuiltinESMExports()`
  const args = ['--address', rig.detectors[0].address, '--record', join(folder, 'drive.txt')]
  const { child, exited, lastLine, output } = run(args, ['--import', fullDisk])
  await eventually(() => expect(output.stderr).toContain('ENOSPC'))
  simulator.setThreats([{ band: 'laser' }])
  await eventually(() => expect(lastLine().laser).toBe(true))
  child.kill('SIGINT')
  expect([await exited, rig.detectors[0].connected]).toEqual([[1, null], false])
})

test('says why it cannot connect, exits with 1, and spares an older recording', async () => {
  const file = join(folder, 'drive.txt')
  writeFileSync(file, 'an older recording\n')
  await rig.crash()
  const { exited, output } = run(['--record', file])
  expect(await exited).toEqual([1, null])
  expect(output).toEqual({ stdout: '', stderr: expect.stringContaining('BlueZ is not running') })
  expect(readFileSync(file, 'utf8')).toBe('an older recording\n')
})
