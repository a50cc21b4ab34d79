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

/** Sound packets for tests of transports. The long ones are 22 bytes, so LE carries them in chunks. */
export const PACKETS = {
  display: new Uint8Array([0xaa, 0xd8, 0xea, 0x31, 0x09, 0x18, 0x18, 0x00, 0x00, 0x00, 0x04, 0x08, 0x50, 0x32, 0xab]),
  versionRequest: new Uint8Array([0xaa, 0xda, 0xe6, 0x01, 0x01, 0x6c, 0xab]),
  longReply: new Uint8Array([
    0xaa, 0xd6, 0xea, 0x23, 0x10, 0x13, 0x8c, 0xe8, 0x89, 0x23, 0x23, 0x89, 0x1f, 0x87, 0xd6, 0x33, 0x87, 0xd2, 0x82,
    0x67, 0x6d, 0xab,
  ]),
  longRequest: new Uint8Array([
    0xaa, 0xda, 0xe6, 0x50, 0x10, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e,
    0x0f, 0x42, 0xab,
  ]),
}
