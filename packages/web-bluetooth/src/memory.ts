const KEY = 'v1esp:bluetooth-device'

/** The id of the device used last, after storing `id` (null forgets). Without storage nothing is remembered. */
export function lastUsed(id?: string | null): string | null {
  try {
    if (id) localStorage.setItem(KEY, id)
    else if (id === null) localStorage.removeItem(KEY)
    return localStorage.getItem(KEY)
  } catch {
    return null
  }
}
