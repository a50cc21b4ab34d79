import { EspError, type Sink, type Transport } from '@v1esp/core'

/** A Transport that the test itself plays: it sends what it is told to, and keeps what it is sent. */
export function createPeer() {
  let sink: Sink | undefined
  const received: number[][] = []
  const transport: Transport = {
    async open(mine) {
      sink = mine
      return {
        device: { id: 'peer' },
        async write(packet) {
          if (sink !== mine) throw new EspError('disconnected', 'The link is closed.')
          received.push([...packet])
        },
        async close() {
          if (sink === mine) sink = undefined
        },
      }
    },
  }
  return {
    ...transport,
    received,
    get isOpen() {
      return !!sink
    },
    send: (bytes: ArrayLike<number>) => sink?.data(Uint8Array.from(bytes)),
  }
}

/** A Sink that keeps all it is given. */
export function createSink() {
  const bytes: number[] = []
  const losses: unknown[] = []
  return {
    bytes,
    losses,
    data: (data: Uint8Array) => void bytes.push(...data),
    closed: (cause?: unknown) => void losses.push(cause),
    notice() {},
  }
}

export const fromHex = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'))

/** Sound packets for tests of transports. The long ones are 22 bytes, so LE carries them in chunks. */
export const PACKETS = {
  display: fromHex('AA D8 EA 31 09 18 18 00 00 00 04 08 50 32 AB'),
  versionRequest: fromHex('AA DA E6 01 01 6C AB'),
  longReply: fromHex('AA D6 EA 23 10 13 8C E8 89 23 23 89 1F 87 D6 33 87 D2 82 67 6D AB'),
  longRequest: fromHex('AA DA E6 50 10 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 42 AB'),
}
