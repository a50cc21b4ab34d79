import { type Handlers, INVALID } from '../handlers.js'
import { ascii, BROADCAST } from '../wire.js'
import { AlertStream } from './alert-stream.js'
import type { Detector } from './detector.js'

function writeSweep(detector: Detector, [flags = 0, ...edges]: number[], origin: number) {
  const { sweeps } = detector.memory
  const slot = flags & 0x3f
  if (!(flags & 0x80) || slot >= sweeps.capacity) return INVALID
  const view = new DataView(Uint8Array.from(edges).buffer)
  sweeps.stage(slot, view.getUint16(2), view.getUint16(0))
  return flags & 0x40 ? detector.sendSeries(origin, 0x21, [[sweeps.commit(slot)]]) : undefined
}

function writeVolume(detector: Detector, [main = 0, muted = 0, flags = 0]: number[]) {
  if (main > 9 || muted > 9) return INVALID
  const { memory, volume } = detector
  const skipFeedback = memory.version >= 41028 ? flags & 2 : true
  const changed = main !== volume.main || muted !== volume.muted
  if (flags & 1 && (changed || !skipFeedback) && !detector.radar.tracked.length) detector.panel.showVolume()
  if (memory.version < 41037 || flags & 4) {
    memory.volume = { main, muted }
    detector.unsaved = null
  } else detector.unsaved = { volume: { main, muted }, outlivesLink: memory.version < 41038 || !!(flags & 8) }
  return undefined
}

function changeMode({ memory }: Detector, [mode = 0]: number[]) {
  if (mode < 1 || mode > (memory.euro ? 2 : 3)) return INVALID
  memory.mode = mode
  return undefined
}

function startAlerts(detector: Detector, _: number[], origin: number) {
  // In the real capture, asking again doesn't disturb the stream's rhythm.
  detector.stream ??= new AlertStream(origin)
  detector.stream.destination = detector.memory.version >= 41031 ? BROADCAST : origin
}

/** Every request that a detector knows, by packet id. */
export const REQUESTS: Handlers<Detector> = {
  1: { reply: ({ memory }) => [0x02, ...ascii(memory.firmware)] },
  3: { reply: ({ memory }) => [0x04, ...ascii(`SIM${memory.version}`, 10)] },

  17: { reply: ({ memory }) => [0x12, ...memory.settings.bytes] },
  19: { size: 6, act: ({ memory }, bytes) => memory.writeSettings(bytes) },
  20: {
    act(detector) {
      detector.memory.reset()
      detector.unsaved = null
    },
  },

  21: { size: 5, act: writeSweep },
  22: { act: (detector, _, origin) => detector.sendSeries(origin, 0x17, detector.memory.sweeps.definitions()) },
  24: { act: ({ memory }) => memory.sweeps.reset(memory.euro) },
  25: { reply: ({ memory }) => [0x20, memory.sweeps.capacity - 1] },
  34: { act: (detector, _, origin) => detector.sendSeries(origin, 0x23, detector.memory.sweeps.sections()) },
  36: {
    since: 38950,
    act(detector, _, origin) {
      const { sweeps, euro } = detector.memory
      detector.sendSeries(origin, 0x25, sweeps.definitions(euro ? 'euro' : 'usa'))
    },
  },

  50: {
    size: ({ memory }, length) => length <= (memory.version >= 41032 ? 1 : 0),
    act: ({ panel }, [flags = 0]) => Object.assign(panel, { on: false, keepBluetoothLamp: !!(flags & 1) }),
  },
  51: { act: ({ panel }) => Object.assign(panel, { on: true }) },
  52: { act: ({ radar }) => radar.mute() },
  53: { act: ({ radar }) => radar.unmute() },
  54: { size: 1, act: changeMode },

  55: { since: 41026, reply: ({ volume }) => [0x38, volume.main, volume.muted] },
  57: { since: 41026, size: 3, act: writeVolume },
  // It only moves a tone, and the simulator makes no sound.
  58: { since: 41035 },
  59: { since: 41036, act: ({ panel }) => panel.showVolume() },
  60: {
    since: 41037,
    reply: ({ volume, memory }) => [0x3d, volume.main, volume.muted, memory.volume.main, memory.volume.muted],
  },

  65: { act: startAlerts },
  66: { act: (detector) => Object.assign(detector, { stream: null }) },
  98: { reply: () => [0x63, 13, 80] },
}
