import { createRecorder, parseCapture } from '@v1esp/core'
import { createStores } from '@v1esp/stores'
import { type Figure, percentile } from './figure.js'
import { onVirtualClock, type Rig } from './virtual.js'

const HOUR_MS = 3_600_000
/** "Flat" and "linear" allow this much for noise. */
const NOISE = 1.25

const cpuMs = () => process.cpuUsage().user / 1000

function heapMb(): number {
  if (!globalThis.gc) throw new Error('Run Node with --expose-gc.')
  globalThis.gc()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return (heapUsed + arrayBuffers) / 1e6
}

/** A cycle at a time, letting promises run between: far quicker than the clock's own asynchronous tick. */
async function driveAnHour({ clock }: Rig) {
  for (let ms = 0; ms < HOUR_MS; ms += 75) {
    clock.tick(75)
    await new Promise((resolve) => process.nextTick(resolve))
  }
}

/** The default drive, with every store listened to and a link loss each hour. The simulator's cost is included. */
const longDrive = () =>
  onVirtualClock({}, async (rig): Promise<Figure[]> => {
    let packets = 0
    rig.client.on('packet', () => packets++)
    for (const $store of Object.values(createStores(rig.client))) $store.listen(() => {})
    async function drive(hours: number) {
      const costs: number[] = []
      for (let hour = 0; hour < hours; hour++) {
        const [start, before] = [cpuMs(), packets]
        rig.sim.dropLink()
        await driveAnHour(rig)
        if (packets - before < HOUR_MS / 75) throw new Error('The drive stalled.')
        costs.push((1000 * (cpuMs() - start)) / (packets - before))
      }
      return { heap: heapMb(), cost: percentile(costs.slice(-5), 0.5) }
    }
    const [early, late] = [await drive(8), await drive(72)]
    return [
      { name: 'Heap after 8 hours', value: early.heap, unit: 'MB' },
      { name: 'Heap after 80 hours', value: late.heap, limit: early.heap + 0.5, unit: 'MB' },
      { name: 'Time a packet at 8 hours', value: early.cost, unit: 'µs' },
      { name: 'Time a packet at 80 hours', value: late.cost, limit: early.cost * NOISE, unit: 'µs' },
    ]
  })

const longCapture = () =>
  onVirtualClock({}, async (rig): Promise<Figure[]> => {
    const recorder = createRecorder(rig.client)
    async function parseAfter(hours: number) {
      for (let hour = 0; hour < hours; hour++) await driveAnHour(rig)
      const file = Buffer.from(recorder.text())
      const runs = Array.from({ length: 3 }, () => {
        const [heap, start] = [heapMb(), cpuMs()]
        const capture = parseCapture(file)
        return { ms: cpuMs() - start, mb: heapMb() - heap, entries: capture.entries.length }
      })
      if (runs.some(({ entries }) => entries !== recorder.packets)) throw new Error('Packets were lost.')
      return {
        ms: Math.min(...runs.map(({ ms }) => ms)),
        mb: percentile(
          runs.map(({ mb }) => mb),
          0.5,
        ),
      }
    }
    const [short, long] = [await parseAfter(1), await parseAfter(9)]
    return [
      { name: 'Parsing a capture of 1 hour', value: short.ms, unit: 'ms' },
      { name: 'Parsing a capture of 10 hours', value: long.ms, limit: 10 * short.ms * NOISE, unit: 'ms' },
      { name: 'A parsed capture of 1 hour', value: short.mb, unit: 'MB' },
      { name: 'A parsed capture of 10 hours', value: long.mb, limit: 10 * short.mb * NOISE, unit: 'MB' },
    ]
  })

export const measureEndurance = async () => [...(await longDrive()), ...(await longCapture())]
