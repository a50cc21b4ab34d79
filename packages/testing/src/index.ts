export { findChromium } from './chromium.js'
export { serveApp } from './serve.js'
export { readSharedData, readSharedLines } from './shared-data.js'
