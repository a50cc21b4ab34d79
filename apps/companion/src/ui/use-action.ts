import { useEffect, useRef, useState } from 'preact/hooks'
import { $session } from '../session/session.js'
import { describeError, report } from '../shell/notices.js'

/** How the latest attempt at something stands. */
export interface Progress {
  readonly state: 'pending' | 'confirmed' | 'failed'
  readonly text: string
}

/**
 * Follows a piece of work. What it resolves to, if a string, replaces "Confirmed".
 * A failure that can't be seen in place, since the screen or the detector has gone, becomes a notice about `what`.
 */
export function useAction(what: string) {
  const [progress, setProgress] = useState<Progress | null>(null)
  const mounted = useRef(true)
  useEffect(
    () => () => {
      mounted.current = false
    },
    [],
  )

  async function run(work: (say: (text: string) => void) => Promise<unknown>, pending = 'Saving…') {
    const say = (text: string) => setProgress({ state: 'pending', text })
    say(pending)
    try {
      const result = await work(say)
      setProgress({ state: 'confirmed', text: typeof result === 'string' ? result : 'Confirmed' })
    } catch (error) {
      setProgress({ state: 'failed', text: `Failed. ${describeError(error)}` })
      // The cause may be about to close this screen.
      setTimeout(() => {
        if (!mounted.current || $session.get()?.client.live === false) report(`${what} failed.`, error)
      }, 200)
    }
  }
  return { progress, busy: progress?.state === 'pending', run, reset: () => setProgress(null) }
}
