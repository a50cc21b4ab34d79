/** Why something failed. docs/reliability.md says what to do about each. */
export type EspErrorCode =
  | 'not-connected'
  | 'disconnected'
  | 'timeout'
  | 'aborted'
  | 'busy'
  | 'queue-full'
  | 'unsupported'
  | 'legacy-mode'
  | 'rejected'
  | 'not-confirmed'
  | 'invalid-argument'
  | 'invalid-sweep'
  | 'invalid-file'
  | 'unavailable'
  | 'permission-denied'
  | 'cancelled'
  | 'needs-chooser'
  | 'connect-failed'

/** Every failure of the library. Branch on `code`; the message is for people and may change. */
export class EspError extends Error {
  override readonly name = 'EspError'
  readonly code: EspErrorCode

  constructor(code: EspErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options)
    this.code = code
  }
}

export const hasCode = (error: unknown, ...codes: EspErrorCode[]): error is EspError =>
  error instanceof EspError && codes.includes(error.code)
