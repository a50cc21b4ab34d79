import { type IDBPDatabase, openDB, unwrap } from 'idb'

export const DATABASE = 'v1esp-companion'

export const STORES = ['preferences', 'profiles', 'savedStates', 'log', 'lockouts'] as const
export type StoreName = (typeof STORES)[number]

/** Step n takes the database from version n to n + 1. Add steps; never change one that has been released. */
const MIGRATIONS: ((database: IDBPDatabase) => void)[] = [
  (database) => {
    for (const name of ['preferences', 'profiles', 'savedStates', 'log', 'lockouts']) {
      database.createObjectStore(name, { keyPath: 'id' })
    }
  },
]

let askedToPersist = false
let opening: Promise<IDBPDatabase> | undefined

/** The open database. After a failure or a forced close, the next call tries again. */
export function database(): Promise<IDBPDatabase> {
  opening ??= open().catch((error) => {
    opening = undefined
    throw error
  })
  return opening
}

async function open() {
  const opened: IDBPDatabase = await openDB(DATABASE, MIGRATIONS.length, {
    upgrade(database, from) {
      for (const migrate of MIGRATIONS.slice(from)) migrate(database)
    },
    // A newer release in another tab is waiting to upgrade.
    blocking() {
      opened.close()
      opening = undefined
    },
    terminated() {
      opening = undefined
    },
  })
  return opened
}

/** Runs `write` in one transaction, which is undone whole if any part fails. */
export async function transact(
  names: readonly StoreName[],
  write: (store: (name: StoreName) => IDBObjectStore) => void,
) {
  // Unwrapped, since a promise for each of 100,000 rows would hold up the drive screen.
  const transaction = unwrap(await database()).transaction(names, 'readwrite', { durability: 'strict' })
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve
    transaction.onabort = () => reject(transaction.error)
    try {
      write((name) => transaction.objectStore(name))
    } catch (error) {
      reject(error)
      transaction.abort()
    }
  })
  askToPersist()
}

/** Without it the browser may evict the database when space runs low. A worker can't ask. */
export function askToPersist() {
  if (!askedToPersist) globalThis.navigator?.storage?.persist?.().catch(() => {})
  askedToPersist = true
}

/** Makes a request for each item, a slice at a time, so that thousands neither hold up alerts nor fill the memory. */
export function requestEach<Item>(items: readonly Item[], request: (item: Item) => IDBRequest, start = 0) {
  const end = start + 500
  const last = items.slice(start, end).map(request).at(-1)
  if (last && end < items.length) last.onsuccess = () => requestEach(items, request, end)
}

const CAUSES: Record<string, string> = {
  QuotaExceededError: 'Storage is full. Free some space, or export and clear the log.',
  VersionError: 'A newer release of the app has upgraded the storage. Reload to update.',
}

export const describeStorageError = (error: unknown) =>
  CAUSES[(error as Error | null)?.name ?? ''] ?? 'The browser refuses storage. Allow site data for this page.'
