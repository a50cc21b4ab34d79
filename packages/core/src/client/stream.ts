import { EspError } from '../errors.js'

const LIMIT = 256

/** Turns a subscription into an async iterator that keeps the newest values for a slow reader. */
export function createStream<Value>(
  subscribe: (listener: (value: Value) => void) => () => void,
  report: (error: EspError) => void,
  signal?: AbortSignal,
): AsyncIterableIterator<Value> {
  const values: Value[] = []
  const readers: ((result: IteratorResult<Value>) => void)[] = []
  const done = { done: true, value: undefined } as const
  let ended = false
  let overflowing = false

  const unsubscribe = subscribe((value) => {
    const reader = readers.shift()
    if (reader) return reader({ done: false, value })
    if (values.push(value) <= LIMIT) return
    values.shift()
    if (overflowing) return
    overflowing = true
    report(new EspError('queue-full', `A stream's reader is ${LIMIT} values behind, so the oldest are being dropped.`))
  })

  function end() {
    ended = true
    values.length = 0
    unsubscribe()
    signal?.removeEventListener('abort', end)
    for (const reader of readers.splice(0)) reader(done)
  }
  signal?.addEventListener('abort', end)
  if (signal?.aborted) end()

  return {
    async next() {
      if (values.length) return { done: false, value: values.shift() as Value }
      overflowing = false
      return ended ? done : new Promise((resolve) => readers.push(resolve))
    },
    async return() {
      end()
      return done
    },
    [Symbol.asyncIterator]() {
      return this
    },
  }
}
