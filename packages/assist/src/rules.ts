import { EspError, type EspErrorCode } from '@v1esp/core'

/** A test of a value, and the words that finish "must be". */
export type Rule = readonly [accepts: (value: unknown) => boolean, allowed: string]

export function between(min: number, max: number): Rule {
  return [(value) => typeof value === 'number' && value >= min && value <= max, `a number from ${min} to ${max}`]
}

export function whole(min: number, max: number): Rule {
  const [inRange] = between(min, max)
  return [(value) => Number.isInteger(value) && inRange(value), `a whole number from ${min} to ${max}`]
}

export function oneOf(...choices: unknown[]): Rule {
  return [(value) => choices.includes(value), choices.map(show).join(' or ')]
}

export const OBJECT: Rule = [(value) => typeof value === 'object' && !!value && !Array.isArray(value), 'an object']

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40))
  if (Array.isArray(value)) return 'this list'
  return typeof value === 'object' && value ? 'an object' : String(value)
}

/** Throws an `EspError` that names the value, unless it follows the rule. */
export function check(name: string, value: unknown, [accepts, allowed]: Rule, code: EspErrorCode = 'invalid-argument') {
  if (!accepts(value)) throw new EspError(code, `${name} must be ${allowed}, not ${show(value)}.`)
}
