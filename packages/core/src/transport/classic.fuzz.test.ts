import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FUZZ } from '../../../testing/src/fuzz.js'
import { wrap } from '../../../testing/src/serial-port.js'
import { createClassicParser, wrapClassic } from '../index.js'

const byte = fc.oneof(fc.constantFrom(0x7f, 0x7d, 0x5f, 0x5d, 0, 1), fc.nat(255))
const message = fc.oneof(fc.array(byte, { maxLength: 22 }), fc.array(byte, { minLength: 120, maxLength: 255 }))
const noise = fc.oneof(
  fc.array(byte, { maxLength: 30 }),
  fc.array(fc.nat(0x7c), { minLength: 250, maxLength: 600 }),
  fc.tuple(message, fc.nat(), byte).map(([bytes, at, value]) => wrap(bytes).with(at % wrap(bytes).length, value)),
  fc.tuple(message, fc.nat(30)).map(([bytes, length]) => wrap(bytes).slice(0, length)),
)
const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 })

function parse(stream, sizes) {
  const heard = []
  const push = createClassicParser((bytes) => heard.push(bytes))
  for (let at = 0, i = 0; at < stream.length; i++) {
    const piece = Uint8Array.from(stream.slice(at, at + sizes[i % sizes.length]))
    at += piece.length
    push(piece)
    piece.fill(0x7f)
  }
  return heard.map((bytes) => [...bytes])
}

test('any messages survive wrapping and cutting', () => {
  const property = fc.property(fc.array(message), cuts, (messages, sizes) => {
    const stream = messages.flatMap((bytes) => [...wrapClassic(Uint8Array.from(bytes))])
    expect(stream).toEqual(messages.flatMap(wrap))
    expect(parse(stream, sizes)).toEqual(messages)
  })
  fc.assert(property, FUZZ)
})

test('noise costs no sound wrapper, and yields only what is itself one', () => {
  const unescaped = (bytes) =>
    Buffer.from(bytes)
      .toString('latin1')
      .split('\x7f')
      .map((body) => body.replace(/\x7d(.)/gs, (_, next) => String.fromCharCode(next.charCodeAt(0) ^ 0x20)))
  const property = fc.property(noise, message, cuts, (junk, bytes, sizes) => {
    const heard = parse([...junk, ...wrap(bytes)], sizes)
    expect(heard.pop()).toEqual(bytes)
    for (const other of heard) expect(unescaped(junk)).toContain(unescaped(wrap(other))[1])
  })
  fc.assert(property, FUZZ)
})
