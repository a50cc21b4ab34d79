/** Saves text as `v1esp-<name>-<date>.<extension>`. */
export function download(name: string, extension: string, type: string, text: string | Blob) {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([text], { type }))
  // Swedish dates are ISO dates, in local time.
  link.download = `v1esp-${name}-${new Date().toLocaleDateString('sv')}.${extension}`
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}
