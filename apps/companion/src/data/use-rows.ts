import { useEffect, useState } from 'preact/hooks'
import { type Table, watchRows } from './table.js'

/** A table's rows, kept current. Null while they are being read. */
export function useRows<Row extends { id: string }>(table: Table<Row>): readonly Row[] | null {
  const [rows, setRows] = useState<Row[] | null>(null)
  useEffect(() => watchRows(table, (rows) => setRows([...rows.values()])), [table])
  return rows
}
