export { type Adapter, type AdapterOptions, listAdapters, powerOn } from './adapters.js'
export { pair, setAlias, unpair } from './devices.js'
export { type Advertisement, scan } from './scan.js'
export { type BluezOptions, type BluezTransport, bluez } from './transport.js'
