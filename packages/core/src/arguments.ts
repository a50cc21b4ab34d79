import { EspError } from './errors.js'

/** A value as an error message quotes it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`
  if (typeof value !== 'object' || !value) return String(value)
  return Symbol.iterator in value ? `[${Array.from(value as Iterable<unknown>, show).join(', ')}]` : 'an object'
}

export const invalid = (name: string, value: unknown, allowed: string) =>
  new EspError('invalid-argument', `${name} must be ${allowed}, not ${show(value)}.`)

export const isInteger = (value: unknown, min: number, max: number): value is number =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (!isInteger(value, min, max)) throw invalid(name, value, `a whole number from ${min} to ${max}`)
  return value
}

/** Returns the value's position among the choices. */
export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): number {
  const index = choices.indexOf(value)
  if (index < 0) throw invalid(name, value, `one of ${choices.map(show).join(', ')}`)
  return index
}

export const checkBoolean = (name: string, value: unknown) => checkChoice(name, value, [false, true]) > 0

export function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || !value || Array.isArray(value)) throw invalid(name, value, 'an object')
}

/** Options may be left out, but a bare value in their place must not pass for the defaults. */
export function checkOptions<Options extends { signal?: AbortSignal }>(options: Options | undefined): Partial<Options> {
  if (options === undefined) return {}
  checkObject('The options', options)
  if (options.signal && !options.signal.addEventListener) throw invalid('signal', options.signal, 'an AbortSignal')
  return options
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalid(name, value, 'a function')
}

/** Timers fire at once when given more than this. */
export const MAX_DELAY_MS = 2 ** 31 - 1

export function checkDuration(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value <= MAX_DELAY_MS) return value
  throw invalid(name, value, `above 0 and at most ${MAX_DELAY_MS} ms`)
}

/** Returns a copy, so that the caller may reuse its array. */
export function checkBytes(name: string, value: ArrayLike<number>, min: number, max: number): Uint8Array {
  if (!isInteger(value?.length, min, max) || !Array.from(value).every((byte) => isInteger(byte, 0, 255))) {
    throw invalid(name, value, `${min === max ? min : `up to ${max}`} bytes of 0 to 255`)
  }
  return Uint8Array.from(value)
}
