/// <reference types="web-bluetooth" preserve="true" />
export type { DeviceInformation } from './device-information.js'
export { type Advertisement, byStrategy, watchSignal } from './signal.js'
export { type BluetoothSupport, bluetoothSupport } from './support.js'
export { type WebBluetoothOptions, type WebBluetoothTransport, webBluetooth } from './transport.js'
