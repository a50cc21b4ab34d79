export type { Fetched } from './fetched.js'
export type { LiveStores } from './live.js'
export { createStores, type Stores } from './stores.js'
