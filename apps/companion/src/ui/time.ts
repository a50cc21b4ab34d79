/** `42 s`, `3 min 5 s` or `2 h 10 min`; never less than a second. */
export function duration(ms: number) {
  const seconds = Math.max(1, Math.round(ms / 1000))
  const minutes = Math.floor(seconds / 60)
  if (!minutes) return `${seconds} s`
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

let format: Intl.DateTimeFormat | undefined

/** A date and time, as the user's language writes them. */
export function dateTime(ms: number) {
  format ??= new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })
  return format.format(ms)
}
