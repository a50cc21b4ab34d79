import { notify, withdraw } from '../shell/notices.js'
import { DATABASE, database, describeStorageError, requestEach, type StoreName, transact } from './database.js'

/** Rows by id; null for one that was removed. */
export type Changes<Row> = ReadonlyMap<string, Row | null>

/** Rows with an `id`. Each is written alone, so two tabs never overwrite each other's other rows. */
export interface Table<Row extends { id: string }> {
  /** Never rejects. `complete` is false, and a notice says why, if the stored rows could not be read. */
  read(): Promise<{ rows: Map<string, Row>; complete: boolean }>
  /** Resolves to whether it was stored. If not, a notice says why, and it stays in memory for the next write. */
  write(changes: Changes<Row>): Promise<boolean>
  put(row: Row): Promise<boolean>
  remove(ids: readonly string[]): Promise<boolean>
  /** Hears of changes from any tab. Null means that anything may have changed. */
  listen(listener: (changes: Changes<Row> | null, remote: boolean) => void): () => void
  /** Tells every listener in every tab to read again. */
  invalidate(): void
}

// Reading in pages leaves gaps for alerts to be drawn in.
const PAGE = 2000
const RETRY_MS = 15_000

export function applyChanges<Row>(rows: Map<string, Row>, changes: Changes<Row>) {
  for (const [id, row] of changes) {
    if (row) rows.set(id, row)
    else rows.delete(id)
  }
}

const unsavedStores = new Set<StoreName>()

function complain(error: unknown, consequence: string) {
  notify({ key: 'storage', tone: 'warning', text: `${describeStorageError(error)} ${consequence}` })
}

/** A table of the database or, with no name, one that lives only in memory. */
export function createTable<Row extends { id: string }>(name?: StoreName): Table<Row> {
  const unsaved = new Map<string, Row | null>()
  const listeners = new Set<Parameters<Table<Row>['listen']>[0]>()
  const channel = name && new BroadcastChannel(`${DATABASE}/${name}`)
  let due: Promise<boolean> | undefined
  let writing = Promise.resolve(true)
  let retry: ReturnType<typeof setTimeout> | undefined

  function emit(changes: Changes<Row> | null, remote: boolean) {
    for (const listener of listeners) listener(changes, remote)
  }
  if (channel) channel.onmessage = ({ data }) => emit(data, true)

  async function flush(name: StoreName) {
    clearTimeout(retry)
    due = undefined
    const batch = new Map(unsaved)
    try {
      await transact([name], (store) => {
        const rows = store(name)
        requestEach([...batch], ([id, row]) => (row ? rows.put(row) : rows.delete(id)))
      })
    } catch (error) {
      // Once per outage: the driver may have dismissed it.
      if (!unsavedStores.has(name)) complain(error, 'Alerts still work, but new data lasts only until the page closes.')
      unsavedStores.add(name)
      retry = setTimeout(() => flushSoon(name), RETRY_MS)
      return false
    }
    for (const [id, row] of batch) if (unsaved.get(id) === row) unsaved.delete(id)
    if (unsavedStores.delete(name) && !unsavedStores.size) withdraw('storage')
    channel?.postMessage(batch)
    return true
  }

  /** Writes made together share a transaction. It waits for the one before, whose rows it would otherwise repeat. */
  function flushSoon(name: StoreName) {
    due ??= writing.then(() => flush(name))
    writing = due
    return due
  }

  async function readInto(rows: Map<string, Row>, name: StoreName) {
    for (let after: IDBKeyRange | null = null; ; ) {
      const page: Row[] = await (await database()).getAll(name, after, PAGE)
      for (const row of page) rows.set(row.id, row)
      const last = page[PAGE - 1]
      if (!last) return
      after = IDBKeyRange.lowerBound(last.id, true)
    }
  }

  const table: Table<Row> = {
    async read() {
      const rows = new Map<string, Row>()
      // What changes during the reading may be on a page that was already read.
      const meanwhile = new Map(unsaved)
      const stop = table.listen((changes) => {
        for (const [id, row] of changes ?? []) meanwhile.set(id, row)
      })
      let complete = true
      try {
        if (name) await readInto(rows, name)
      } catch (error) {
        complete = false
        complain(error, 'Alerts still work, but saved data cannot be read.')
      }
      stop()
      applyChanges(rows, meanwhile)
      return { rows, complete }
    },
    async write(changes) {
      for (const [id, row] of changes) unsaved.set(id, row)
      emit(changes, false)
      return name ? flushSoon(name) : true
    },
    put: (row) => table.write(new Map([[row.id, row]])),
    remove: (ids) => table.write(new Map(ids.map((id) => [id, null]))),
    listen(listener) {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
    invalidate() {
      emit(null, true)
      channel?.postMessage(null)
    },
  }
  return table
}

/** Calls back with all rows now and after every change, until the returned function is called. */
export function watchRows<Row extends { id: string }>(table: Table<Row>, listener: (rows: Map<string, Row>) => void) {
  let rows: Map<string, Row> | undefined
  let reading = 0
  async function read() {
    rows = undefined
    const turn = ++reading
    const result = await table.read()
    if (turn !== reading) return
    rows = result.rows
    listener(rows)
  }
  const stop = table.listen((changes) => {
    if (!changes) return void read()
    if (!rows) return
    applyChanges(rows, changes)
    listener(rows)
  })
  void read()
  return () => {
    reading++
    stop()
  }
}

/** Unique, and in order of time. */
export const newId = (time = Date.now()) =>
  `${time.toString(36).padStart(9, '0')}-${crypto.getRandomValues(new Uint32Array(1))[0]?.toString(36)}`
