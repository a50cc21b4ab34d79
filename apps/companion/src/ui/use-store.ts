import type { ReadableAtom } from 'nanostores'
import { useLayoutEffect, useReducer } from 'preact/hooks'

/** An atom's value. Unlike @nanostores/preact, which waits for a timer, this renders in the packet's own task. */
export function useStore<Value>(store: ReadableAtom<Value>): Value {
  const [, update] = useReducer<number, void>((count) => count + 1, 0)
  const value = store.get()
  useLayoutEffect(() => {
    if (store.get() !== value) update()
    return store.listen(() => update())
  }, [store])
  return value
}
