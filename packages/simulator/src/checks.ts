import { EspError } from '@v1esp/core'

/** Returns the value, typed, or throws `invalid-argument`. */
export type Check<T> = (name: string, value: unknown) => T

export function refuse(name: string, value: unknown, allowed: string): never {
  let shown = typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : typeof value
  if (Array.isArray(value)) shown = `a list of ${value.length}`
  else if (value && shown === 'object') shown = 'an object'
  else if (typeof value !== 'string') shown = String(value)
  throw new EspError('invalid-argument', `${name} must be ${allowed}, not ${shown}.`)
}

/** A check from a test and the words for what passes it. */
export const rule =
  <T>(allowed: string, passes: (value: unknown) => boolean): Check<T> =>
  (name, value) =>
    passes(value) ? (value as T) : refuse(name, value, allowed)

export const between = (min: number, max: number) =>
  rule<number>(`a number from ${min} to ${max}`, (value) => typeof value === 'number' && value >= min && value <= max)

export const whole = (min: number, max: number) =>
  rule<number>(
    `a whole number from ${min} to ${max}`,
    (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
  )

export const oneOf = <const T>(choices: readonly T[]) =>
  rule<T>(`one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`, (value) =>
    choices.includes(value as T),
  )

export const flag: Check<boolean> = (name, value) => oneOf([true, false])(name, value)
export const byte: Check<number> = (name, value) => whole(0, 255)(name, value)

export const listOf =
  <T>(item: Check<T>, min = 0, max = Infinity): Check<T[]> =>
  (name, value) => {
    const items = Array.isArray(value) || value instanceof Uint8Array ? Array.from<unknown>(value) : null
    if (!items || items.length < min || items.length > max) {
      const size = max === Infinity ? `${min} or more` : min === max ? min : `${min} to ${max}`
      refuse(name, value, min || max < Infinity ? `a list of ${size}` : 'a list')
    }
    return items.map((entry, index) => item(`${name}[${index}]`, entry))
  }

/** Checks each field of an object. An unknown key is refused, since a misspelt fault would test nothing. */
export function fields<Shape extends Record<string, Check<unknown>>>(name: string, value: unknown, shape: Shape) {
  if (typeof value !== 'object' || !value || Array.isArray(value)) refuse(name, value, 'an object')
  const checked: Record<string, unknown> = {}
  for (const [key, field] of Object.entries(value)) {
    oneOf(Object.keys(shape))(`A key of ${name}`, key)
    if (field !== undefined) checked[key] = shape[key]?.(`${name}.${key}`, field)
  }
  return checked as { [Key in keyof Shape]?: ReturnType<Shape[Key]> }
}
