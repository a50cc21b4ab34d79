import { EspError, type EspErrorCode } from '@v1esp/core'

export const NO_DAEMON = 'BlueZ is not running. Install it, and start it with: sudo systemctl start bluetooth'
export const ADAPTER_OFF = 'The Bluetooth adapter is off. Call powerOn(), or run: bluetoothctl power on'

/** By the end of the D-Bus error's name, or the socket's error code. */
const KNOWN: [RegExp, EspErrorCode, string][] = [
  [/\.(ServiceUnknown|NameHasNoOwner)$|\.Spawn\.|\.systemd1\./, 'unavailable', NO_DAEMON],
  [/^(ENOENT|ECONNREFUSED|ECONNRESET|EPIPE)$/, 'unavailable', 'D-Bus is not running. In a container, mount /run/dbus.'],
  [
    /\.AccessDenied$|^EACCES$/,
    'permission-denied',
    'Access to BlueZ was denied. Add this user to the bluetooth group.',
  ],
  [/\.NotReady$/, 'unavailable', ADAPTER_OFF],
  [/\.Blocked$/, 'unavailable', 'The Bluetooth adapter is blocked. Run: rfkill unblock bluetooth'],
]

/** The library's error for a failure of D-Bus or BlueZ, which becomes its cause. */
export function explain(what: string, cause: unknown, fallback: EspErrorCode): EspError {
  const { type, code, message } = cause as { type?: string; code?: string; message?: string }
  const known = KNOWN.find(([pattern]) => pattern.test(type ?? code ?? ''))
  return new EspError(known?.[1] ?? fallback, known?.[2] ?? `${what} failed: ${message || type}`, { cause })
}

/** Whether BlueZ refused a call with an error whose name or text ends so. */
export function refusedWith(error: unknown, ending: string): boolean {
  const { type, text } = ((error as Error).cause ?? {}) as { type?: string; text?: string }
  return !!(type?.endsWith(ending) || text?.endsWith(ending))
}
