import { vi } from 'vitest'

/** Gives a Node test a page's `localStorage` and `navigator.userActivation`. Undo with `vi.unstubAllGlobals`. */
export function stubPage() {
  const stored = new Map<string, string>()
  const userActivation = { isActive: true }
  vi.stubGlobal('navigator', { userActivation })
  vi.stubGlobal('localStorage', {
    getItem: (key: string) => stored.get(key) ?? null,
    setItem: (key: string, value: string) => stored.set(key, value),
    removeItem: (key: string) => stored.delete(key),
  })
  return { stored, userActivation }
}

/** Runs the virtual clock for `ms`, and gives what the promise came to: its value or its error. */
export async function outcome(promise: Promise<unknown>, ms = 1000): Promise<unknown> {
  let result: unknown = 'still pending'
  const keep = (value: unknown) => {
    result = value
  }
  promise.then(keep, keep)
  await vi.advanceTimersByTimeAsync(ms)
  return result
}
