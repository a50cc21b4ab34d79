import { useEffect, useState } from 'preact/hooks'

/** Asks once when mounted, and again on `retry` or when `key` changes. */
export function useQuery<Value>(ask: (options: { signal: AbortSignal }) => Promise<Value>, key?: unknown) {
  const [result, setResult] = useState<{ value?: Value; error?: unknown }>({})
  const [attempt, setAttempt] = useState(0)
  useEffect(() => {
    const life = new AbortController()
    const { signal } = life
    setResult({})
    ask({ signal }).then(
      (value) => signal.aborted || setResult({ value }),
      (error) => signal.aborted || setResult({ error }),
    )
    return () => life.abort()
  }, [key, attempt])
  return { ...result, set: (value: Value) => setResult({ value }), retry: () => setAttempt(attempt + 1) }
}
