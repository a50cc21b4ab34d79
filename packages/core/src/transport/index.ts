export { createClassicParser, wrapClassic } from './classic.js'
export type { Link, Sink, Transport } from './types.js'
