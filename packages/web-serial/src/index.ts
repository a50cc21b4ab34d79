export { type SerialSupport, serialSupport } from './support.js'
export { type WebSerialOptions, type WebSerialTransport, webSerial } from './transport.js'
