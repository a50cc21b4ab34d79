import { type Lockout, mergeLockout } from '@v1esp/assist'
import { EspError } from '@v1esp/core'
import * as v from 'valibot'
import { longText } from '../ui/long-text.js'
import { describeStorageError, requestEach, STORES, type StoreName, transact } from './database.js'
import { RECORDS } from './records.js'
import { stored } from './tables.js'

const FORMAT = 'v1esp-backup'
const VERSION = 1

const list = <Row extends v.GenericSchema<unknown, { id: string }>>(row: Row) =>
  v.pipe(
    v.array(row),
    v.check((rows) => new Set(rows.map(({ id }) => id)).size === rows.length, 'two entries have the same id'),
  )

const BACKUP = v.object({
  preferences: list(RECORDS.preferences),
  profiles: list(RECORDS.profiles),
  savedStates: list(RECORDS.savedStates),
  log: list(RECORDS.log),
  lockouts: list(RECORDS.lockouts),
})

type Backup = v.InferOutput<typeof BACKUP>

/** Everything on this phone, as JSON. `complete` is false if storage could not be read. */
export async function exportBackup() {
  const parts: (string | Blob)[] = [
    `{"format":"${FORMAT}","version":${VERSION},"exportedAt":"${new Date().toISOString()}"`,
  ]
  let complete = true
  for (const name of STORES) {
    const result = await stored[name].read()
    parts.push(`,"${name}":[`, await longText([...result.rows.values()], JSON.stringify, ','), ']')
    complete &&= result.complete
  }
  return { file: new Blob([...parts, '}']), complete }
}

const invalid = (message: string, cause?: unknown) => new EspError('invalid-file', message, { cause })

/** JSON starts with an ASCII character, so a zero byte gives UTF-16 away even with no byte-order mark. */
function decode(bytes: Uint8Array) {
  const [first, second] = bytes
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (error) {
    throw invalid('The file is not UTF-8 or UTF-16 text. If you edited it, save it again as UTF-8.', error)
  }
}

/** Checks a whole backup file. Throws `invalid-file`, naming the first thing wrong. */
export function parseBackup(bytes: Uint8Array): Backup {
  const text = decode(bytes).trim()
  if (!text) throw invalid('The file is empty.')
  let json: { format?: unknown; version?: unknown } | null
  try {
    json = JSON.parse(text)
  } catch (error) {
    throw invalid(`The file is not JSON, or was cut short: ${(error as Error).message}`, error)
  }
  if (json?.format !== FORMAT) throw invalid(`The file is not a backup of this app: it has no "format": "${FORMAT}".`)
  if (json.version !== VERSION) {
    const newer = typeof json.version === 'number' && json.version > VERSION
    throw invalid(
      `The backup's version is ${JSON.stringify(json.version) ?? 'missing'}, and this app reads ${VERSION}.${newer ? ' Update the app.' : ''}`,
    )
  }
  const { issues, output } = v.safeParse(BACKUP, json, { abortEarly: true })
  if (issues) throw invalid(`The backup is damaged at ${v.getDotPath(issues[0])}: ${issues[0].message}.`)
  return output as Backup
}

function laterLockouts(theirs: Lockout[], ours: Lockout[]) {
  const byId = new Map(ours.map((lockout) => [lockout.id, lockout]))
  return theirs.filter((lockout) => {
    const own = byId.get(lockout.id)
    return !own || mergeLockout(own, lockout) !== own
  })
}

/**
 * Adds what this phone lacks, all or nothing, and resolves to how many entries that was.
 * Entries that are already here stay, except that preferences are replaced and the later of two lockouts wins.
 * It runs in a worker, so the page has to invalidate its tables afterwards.
 */
export async function importBackup(backup: Backup): Promise<number> {
  let added = 0
  function merge(store: IDBObjectStore, name: StoreName) {
    const here: IDBRequest = name === 'lockouts' ? store.getAll() : store.getAllKeys()
    here.onsuccess = () => {
      const present = new Set(name === 'preferences' ? [] : here.result)
      const rows =
        name === 'lockouts'
          ? laterLockouts(backup.lockouts, here.result)
          : backup[name].filter(({ id }) => !present.has(id))
      if (name !== 'preferences') added += rows.length
      requestEach<object>(rows, (row) => store.put(row))
    }
  }
  try {
    await transact(STORES, (store) => {
      for (const name of STORES) merge(store(name), name)
    })
  } catch (error) {
    throw new Error(describeStorageError(error), { cause: error })
  }
  return added
}
