import { ID, type Message, type Reply } from './wire.js'

/** What a handler returns for a request that is well formed but can't be done. */
export const INVALID = Symbol('invalid')

/** How a device treats one packet id. */
export interface Handler<Device> {
  /** The payload's length; 0 by default. */
  readonly size?: number | ((device: Device, length: number) => boolean)
  /** The first firmware that knows it, as an integer. */
  readonly since?: number
  /** A change of state. It may refuse, by returning `INVALID`. */
  act?(device: Device, payload: number[], origin: number): unknown
  reply?(device: Device): Reply
}

export type Handlers<Device> = Readonly<Record<number, Handler<Device>>>

/** Acts on a request, and returns the reply or the error packet that it calls for, if any. */
export function handle<Device>(
  handlers: Handlers<Device>,
  device: Device,
  { id, payload, origin }: Message,
  version = 0,
): Reply | undefined {
  const handler = handlers[id]
  if (!handler || version < (handler.since ?? 0)) return [ID.unsupported, id]
  const { size = 0 } = handler
  const fits = typeof size === 'number' ? payload.length === size : size(device, payload.length)
  if (!fits || handler.act?.(device, Array.from(payload), origin) === INVALID) return [ID.dataError, id]
  return handler.reply?.(device)
}
