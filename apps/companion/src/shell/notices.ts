import { atom } from 'nanostores'

/** A message above every screen. It stays until it is dismissed or withdrawn. */
export interface Notice {
  /** A later notice with the same key replaces this one. */
  readonly key: string
  readonly tone: 'info' | 'warning'
  readonly text: string
  readonly action?: { readonly label: string; readonly run: () => void }
}

export const $notices = atom<readonly Notice[]>([])

export function withdraw(key: string) {
  const rest = $notices.get().filter((notice) => notice.key !== key)
  if (rest.length < $notices.get().length) $notices.set(rest)
}

export function notify(notice: Notice) {
  $notices.set([...$notices.get().filter(({ key }) => key !== notice.key), notice])
}

export const describeError = (error: unknown) =>
  error instanceof Error ? error.message || error.name : String(error ?? 'The cause is unknown.')

/** Shows what failed, and why. */
export const report = (what: string, error: unknown) =>
  notify({ key: what, tone: 'warning', text: `${what} ${describeError(error)}` })
