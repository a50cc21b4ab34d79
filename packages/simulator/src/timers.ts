import type { LinkScope } from '@v1esp/core'

/** Runs an action later, unless its link has ended by then. */
export type After = (ms: number, action: () => void) => void

/** Timers that end with a link. */
export function linkTimers(scope: LinkScope): After {
  const timers = new Set<ReturnType<typeof setTimeout>>()
  scope.onEnd(() => {
    for (const timer of timers) clearTimeout(timer)
  })
  return (ms, action) => {
    if (scope.signal.aborted) return
    const timer = setTimeout(() => {
      timers.delete(timer)
      action()
    }, ms)
    timers.add(timer)
  }
}
