import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FUZZ } from '../../../testing/src/fuzz.js'
import { row, toHex } from '../../../testing/src/scripted-bus.js'
import { parseCapture, wrapClassic } from '../index.js'

const TOKENS = ['\n', '\r', ' ', '#', '//', '<', '>', ':', '7F', '7D', 'AA', 'AB', '12', 'rx', 'tx', '\ufeff', 'é']
const LINES = [`5 rx ${toHex(row(1, 1))}\n`, `${toHex(wrapClassic(row(1, 1)))}\n`, '<a: b>\n']
const text = fc
  .tuple(
    fc.constantFrom('', '# v1esp capture 1\n', '// demo\n'),
    fc.array(
      fc.oneof(fc.constantFrom(...TOKENS), fc.constantFrom(...LINES), fc.string({ unit: 'binary', maxLength: 3 })),
    ),
  )
  .map(([start, parts]) => start + parts.join(''))
const encoded = fc.tuple(text, fc.constantFrom('utf8', 'utf16le', 'latin1')).map((args) => Buffer.from(...args))

test('any file gives entries in order of time, no more than it has lines, or invalid-file', () => {
  fc.assert(
    fc.property(fc.oneof(text, encoded, fc.uint8Array()), (file) => {
      let times
      try {
        times = parseCapture(file).entries.map(({ atMs }) => atMs)
      } catch (error) {
        return void expect(error.code).toBe('invalid-file')
      }
      expect(times).toEqual(times.toSorted((a, b) => a - b))
      expect(times.length).toBeLessThanOrEqual(file.length / 2)
    }),
    FUZZ,
  )
})

test.each(TOKENS)('a million of %j is read or refused', (token) => {
  for (const start of ['', '# v1esp capture 1\n', '// demo\n']) {
    const outcome = () => {
      throw parseCapture(Buffer.from(`${start}${token.repeat(1e6)}x\nx`))
    }
    expect(outcome).toThrow(expect.objectContaining({ code: 'invalid-file' }))
  }
})
