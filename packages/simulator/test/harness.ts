import { createClient, createFrameParser, encodeFrame } from '@v1esp/core'
import { createSimulator } from '@v1esp/simulator'
import { afterEach, beforeEach, vi } from 'vitest'
import { fromHex as bytesOf, wait } from '../../testing/src/scripted-bus.js'

export { bytesOf, wait }

export function useVirtualClock() {
  beforeEach(() => void vi.useFakeTimers())
  afterEach(() => void vi.useRealTimers())
}

export const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ')
export const range = (lowerMHz, upperMHz) => ({ lowerMHz, upperMHz })

/** Opens a transport with no client, to talk to it in bytes. */
export async function tap(transport, { checksums = true, origin = 6 } = {}) {
  const seen = { frames: [], pieces: [], notices: [], losses: [] }
  const parse = createFrameParser((frame) => seen.frames.push(frame), { checksums })
  const sink = {
    data(bytes) {
      seen.pieces.push(bytes)
      parse(bytes)
    },
    closed: (cause) => seen.losses.push(cause),
    notice: (text) => seen.notices.push(text),
  }
  const link = await transport.open(sink, new AbortController().signal)
  const send = (id, payload = '', destination = checksums ? 10 : 9) =>
    link.write(encodeFrame({ origin, destination, id, payload: bytesOf(payload) }, checksums))

  /** The packets of the next few cycles. */
  async function cycles(count = 1) {
    const from = seen.frames.length
    await wait(75 * count)
    return seen.frames.slice(from)
  }

  return {
    ...seen,
    link,
    send,
    cycles,
    /** The payload of the display packet a few cycles on. */
    display: async (count = 1) => (await cycles(count)).findLast(({ id }) => id === 0x31).payload,
    /** The answers to a request, each as its id and payload in hex. */
    async ask(id, payload?, destination?, count = 12) {
      await send(id, payload, destination)
      const answers = (await cycles(count)).filter((frame) => frame.destination === origin && frame.id !== id)
      return answers.map((frame) => hex([frame.id, ...frame.payload]))
    },
  }
}

/** A simulator on a quiet road, tapped. */
export async function tapSimulator(options = {}) {
  const sim = createSimulator({ scenario: 'quiet', ...options })
  return { sim, ...(await tap(sim, { checksums: options.firmware !== 'V3.8920' })) }
}

/** Runs the clock until a promise settles. */
export async function settle(promise) {
  let done = false
  const stop = () => {
    done = true
  }
  promise.then(stop, stop)
  for (let ms = 0; !done; ms += 25) {
    if (ms > 60_000) throw new Error('The promise never settled.')
    await wait(25)
  }
  return promise
}

/** A client that has been connected for long enough to know its detector. `written` is what it sends from then on. */
export async function connect(transport, options = {}) {
  const client = createClient(transport, options)
  await settle(client.connect())
  await wait(1000)
  const written = []
  client.on('packet', (packet) => packet.direction === 'tx' && written.push(packet))
  return { client, written }
}
