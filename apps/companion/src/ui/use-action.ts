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
 * A failure that can't be seen in place becomes a notice about `what`: the screen or the detector may have gone, or a
 * later attempt have taken its place.
 */
export function useAction(what: string) {
  const [progress, setProgress] = useState<Progress | null>(null)
  const mounted = useRef(true)
  const latest = useRef(0)
  useEffect(
    () => () => {
      mounted.current = false
    },
    [],
  )

  async function run(work: (say: (text: string) => void) => Promise<unknown>, pending = 'Saving…') {
    const turn = ++latest.current
    const show = (state: Progress['state'], text: string) => turn === latest.current && setProgress({ state, text })
    const say = (text: string) => void show('pending', text)
    say(pending)
    try {
      const result = await work(say)
      show('confirmed', typeof result === 'string' ? result : 'Confirmed')
    } catch (error) {
      show('failed', `Failed. ${describeError(error)}`)
      const overtaken = turn !== latest.current
      // The cause may be about to close this screen.
      setTimeout(() => {
        if (overtaken || !mounted.current || $session.get()?.client.live === false) report(`${what} failed.`, error)
      }, 200)
    }
  }
  return { progress, busy: progress?.state === 'pending', run, reset: () => setProgress(null) }
}
