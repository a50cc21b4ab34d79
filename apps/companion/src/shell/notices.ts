import { atom } from 'nanostores'

/** A message above every screen. It stays until it is dismissed or withdrawn, or for `lifeMs`. */
export interface Notice {
  /** A later notice with the same key replaces this one. */
  readonly key: string
  readonly tone: 'info' | 'warning'
  readonly text: string
  readonly lifeMs?: number
  readonly action?: { readonly label: string; readonly run: () => void }
}

export const $notices = atom<readonly Notice[]>([])

export function withdraw(key: string) {
  const rest = $notices.get().filter((notice) => notice.key !== key)
  if (rest.length < $notices.get().length) $notices.set(rest)
}

export function notify(notice: Notice) {
  $notices.set([...$notices.get().filter(({ key }) => key !== notice.key), notice])
  if (notice.lifeMs) setTimeout(() => $notices.get().includes(notice) && withdraw(notice.key), notice.lifeMs)
}

/** An error as a sentence. */
export function describeError(error: unknown) {
  const text = error instanceof Error ? error.message || error.name : String(error ?? 'The cause is unknown.')
  return text.charAt(0).toUpperCase() + text.slice(1)
}

/** Shows what failed, and why. */
export const report = (what: string, error: unknown, lifeMs?: number) =>
  notify({ key: what, tone: 'warning', text: `${what} ${describeError(error)}`, lifeMs })

/** For a notice about the moment, which a driver shouldn't have to reach out and dismiss. */
export const BRIEFLY_MS = 15_000
