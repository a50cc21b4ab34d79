// Prints each change of a detector's alerts as a line of JSON, and can record a capture. Ctrl-C ends it.
//
//   node alerts.mjs [--address C4:12:0A:7B:3E:01] [--adapter hci1] [--record drive.txt]
import { fdatasyncSync, ftruncateSync, openSync, writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { bluez } from '@v1esp/bluez'
import { createClient, createRecorder } from '@v1esp/core'

const SAVE_MS = 5000

/** Saves as it goes, since in a car a run ends with the power. Returns the function that saves the rest. */
function recordTo(path, client) {
  // Opened now, so that a bad path fails before the drive, and not emptied until there is something to put in it.
  const file = openSync(path, 'a')
  const recorder = createRecorder(client)
  setInterval(save, SAVE_MS).unref()
  let saved = 0
  let stopped = false

  function save() {
    if (stopped || !recorder.packets) return
    try {
      const text = recorder.text()
      if (!saved) ftruncateSync(file)
      writeFileSync(file, text.slice(saved))
      fdatasyncSync(file)
      saved = text.length
      if (recorder.full) throw new Error('it has reached its size limit')
    } catch (error) {
      // Alerts matter more than the recording, so they go on.
      console.error(`Stopped recording to ${path}: ${error.message}`)
      process.exitCode = 1
      stopped = true
      recorder.stop()
    }
  }
  return save
}

async function main() {
  const text = { type: 'string' }
  const { address, adapter, record } = parseArgs({ options: { address: text, adapter: text, record: text } }).values
  const client = createClient(bluez({ address, adapter, powerOn: true }))
  const save = record && recordTo(record, client)

  let last
  function print() {
    // An empty table is not "all clear" unless the detector is live and not alerting: laser is never in the table.
    const { live, alerts, display } = client
    const state = { live, alerting: !!display?.alerting, laser: !!display && display.bands.laser !== 'off', alerts }
    const now = JSON.stringify(state)
    if (now !== last) console.log(JSON.stringify({ time: new Date(), ...state }))
    last = now
  }
  for (const event of ['live', 'display', 'alerts']) client.on(event, print)

  const finished = new Promise((resolve, reject) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, resolve)
    process.stdout.on('error', resolve)
    client.on('status', ({ state, device, error }) => {
      if (state === 'disconnected' && error) reject(error)
      else console.error([state, device?.name ?? device?.id, error?.message].filter(Boolean).join(': '))
    })
  })
  // A failure arrives as a status too.
  client.connect().catch(() => {})
  try {
    await finished
  } finally {
    if (save) save()
    await client.disconnect()
  }
}

main().catch((error) => {
  console.error(error.message)
  process.exitCode = 1
})
