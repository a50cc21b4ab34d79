import 'fake-indexeddb/auto'
import { afterEach, expect, test, vi } from 'vitest'
import sample from '../../samples/backup-1.json'
import { exportBackup, importBackup, parseBackup } from './backup.js'
import { stored } from './tables.js'

afterEach(() => vi.restoreAllMocks())

const text = JSON.stringify(sample, null, 2)
const { format, version, exportedAt, ...content } = sample
const edited = (patch) => Buffer.from(JSON.stringify({ ...sample, ...patch }))
const exported = async () => parseBackup(Buffer.from(await (await exportBackup()).file.arrayBuffer()))

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16LE with no mark', Buffer.from(text, 'utf16le')],
  ['UTF-16BE with no mark', Buffer.from(text, 'utf16le').swap16()],
])('the version 1 sample opens as %s', (_, bytes) => expect(parseBackup(bytes)).toEqual(content))

test.each([
  [Buffer.from(' \n'), 'is empty'],
  [Buffer.from(text, 'latin1'), 'not UTF-8 or UTF-16'],
  [Buffer.from(text.slice(0, -20)), 'cut short'],
  [Buffer.from('null'), 'not a backup'],
  [edited({ version: 2 }), 'Update the app'],
  [edited({ log: undefined }), 'at log'],
  [edited({ log: [sample.log[0], sample.log[0]] }), 'same id'],
  [edited({ log: [{ ...sample.log[0], startedAt: 1e20 }] }), 'log.0.startedAt'],
  [edited({ preferences: [{ id: 'radiusM', value: 1e6 }] }), 'radiusM cannot be 1000000'],
  [edited({ preferences: [{ id: 'learning', value: 'false' }] }), 'learning cannot be "false"'],
  [edited({ lockouts: [{ ...sample.lockouts[0], band: 'Ka' }] }), /lockouts\.0.*band/],
])('a bad file is refused with its cause (%#)', (bytes, cause) => {
  expect(() => parseBackup(bytes)).toThrow(cause)
  expect(() => parseBackup(bytes)).toThrow(expect.objectContaining({ code: 'invalid-file' }))
})

test('an import is all or nothing, adds only what is missing, and keeps later edits', async () => {
  const { put } = IDBObjectStore.prototype
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (row) {
    if (this.name === 'lockouts') throw new DOMException('Full', 'QuotaExceededError')
    return put.call(this, row)
  })
  await expect(importBackup(content)).rejects.toThrow()
  expect(Object.values(await exported()).flat()).toEqual([])

  vi.restoreAllMocks()
  expect(await importBackup(content)).toBe(14)
  expect(await exported()).toEqual(content)

  await stored.profiles.put({ ...content.profiles[0], name: 'Renamed' })
  await stored.log.remove([content.log[0].id])
  expect(await importBackup(content)).toBe(1)
  expect((await exported()).profiles[0].name).toBe('Renamed')
})
