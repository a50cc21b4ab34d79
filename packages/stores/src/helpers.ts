import { onStart, onStop, type ReadableAtom } from 'nanostores'

/**
 * Calls `start` when an atom gets its first listener, and what it returns when the last one leaves.
 * Unlike `onMount` this leaves no timer behind, which a bare `get()` on a server would.
 */
export function whileListened($atom: ReadableAtom, start: () => () => void): void {
  let stop: (() => void) | undefined
  onStart($atom, () => {
    stop = start()
  })
  onStop($atom, () => stop?.())
}

/** The old value if the new one is equal to it, so that nobody is notified. For small, plain values. */
export const keep = <Value>(old: Value, next: Value) =>
  old === next || JSON.stringify(old) === JSON.stringify(next) ? old : next
