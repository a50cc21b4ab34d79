import { EspError } from '../errors.js'
import type { Link, Sink } from './types.js'

/** How long the steps of one attempt may take together. */
const CONNECT_TIMEOUT_MS = 10_000
/** A stuck operation blocks every later write, so its link is given up. */
const OPERATION_TIMEOUT_MS = 5000
const MAX_QUEUE = 64

/** One attempt and the link that it becomes. Once they are over, waits reject and nothing reaches the sink. */
export interface LinkScope {
  /** Aborts, with an `EspError` as its reason, when the attempt or the link is over. */
  readonly signal: AbortSignal
  /** Waits with no deadline, as for a person at a chooser. */
  wait<T>(promise: PromiseLike<T> | T): Promise<T>
  /**
   * Runs an operation after all earlier ones. `doing` completes "Timed out while …". The steps of an attempt share
   * 10 s from the first; later ones get 5 s each. Rejects with `queue-full` beyond 64.
   */
  step<T>(doing: string, operation: () => PromiseLike<T> | T): Promise<T>
  /** Delivers ESP bytes. */
  data(bytes: Uint8Array): void
  /** Fails the attempt, or reports the link lost. Only the first call counts. */
  lose(cause?: unknown): void
  /** Calls `release` once, as soon as all is over. `Link.close` waits for it and ignores its errors. */
  onEnd(release: () => unknown): void
}

/** What an attempt ends with. `write` is given its own copy of one packet at a time. */
export interface OpenedLink {
  readonly device: Link['device']
  write(packet: Uint8Array): Promise<unknown>
}

/**
 * Implements `Transport.open` around `start`, which is called synchronously: aborting, deadlines, one operation at
 * a time, and one teardown. Rejects with `aborted`, `connect-failed`, or any `EspError` that `start` throws.
 */
export async function openLink(
  sink: Sink,
  signal: AbortSignal,
  start: (scope: LinkScope) => Promise<OpenedLink>,
): Promise<Link> {
  const life = new AbortController()
  const ended = life.signal
  /** Not listeners on `ended`, since Node warns beyond ten. */
  const endings = new Set<() => void>()
  const released: unknown[] = []
  let queue: Promise<unknown> = Promise.resolve()
  let queued = 0
  let open = false
  let activity = 'connecting'
  let deadline: ReturnType<typeof setTimeout> | undefined

  const explain = (what: string, cause?: unknown) =>
    cause instanceof EspError
      ? cause
      : new EspError(open ? 'disconnected' : 'connect-failed', `${what}. Check that the detector is on and near.`, {
          cause,
        })

  function lose(cause?: unknown) {
    if (ended.aborted) return
    clearTimeout(deadline)
    life.abort(explain(open ? 'The link was lost' : `The link was lost while ${activity}`, cause))
    for (const ending of endings) ending()
    if (open) sink.closed(ended.reason)
  }

  const atEnd = (ending: () => void) => void (ended.aborted ? ending() : endings.add(ending))

  const wait = <T>(promise: PromiseLike<T> | T) =>
    new Promise<T>((resolve, reject) => {
      const stop = () => reject(ended.reason)
      atEnd(stop)
      Promise.resolve(promise)
        .then(resolve, reject)
        .then(() => endings.delete(stop))
    })

  function disarm() {
    clearTimeout(deadline)
    deadline = undefined
  }

  async function step<T>(doing: string, operation: () => PromiseLike<T> | T) {
    if (queued >= MAX_QUEUE) throw new EspError('queue-full', 'Too many writes are waiting. Send fewer at once.')
    queued++
    const result = queue.then(async () => {
      try {
        if (ended.aborted) throw ended.reason
        activity = doing
        deadline ??= setTimeout(
          () => lose(explain(`Timed out while ${activity}`)),
          open ? OPERATION_TIMEOUT_MS : CONNECT_TIMEOUT_MS,
        )
        return await wait(operation())
      } catch (cause) {
        throw explain(`Failed while ${doing}`, cause)
      } finally {
        queued--
        if (open) disarm()
      }
    })
    queue = result.catch(() => {})
    return result
  }

  const abort = () => lose(new EspError('aborted', 'Connecting was cancelled.', { cause: signal.reason }))
  signal.addEventListener('abort', abort)
  try {
    if (signal.aborted) abort()
    if (ended.aborted) throw ended.reason
    const { device, write } = await wait(
      start({
        signal: ended,
        wait,
        step,
        lose,
        data: (bytes) => ended.aborted || sink.data(bytes),
        onEnd: (release) => atEnd(() => released.push((async () => release())().catch(() => {}))),
      }),
    )
    if (ended.aborted) throw ended.reason
    open = true
    disarm()
    return {
      device,
      async write(packet) {
        // The caller may reuse its buffer, and some browsers send the whole buffer behind a view.
        const bytes = new Uint8Array(packet)
        await step('writing', () => write(bytes))
      },
      async close() {
        open = false
        lose(new EspError('disconnected', 'The link was closed.'))
        await Promise.all(released)
      },
    }
  } catch (cause) {
    lose(explain(`Failed while ${activity}`, cause))
    throw ended.reason
  } finally {
    signal.removeEventListener('abort', abort)
  }
}
