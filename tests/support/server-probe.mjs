// Imports a module as a server would, then prints its `html`, its exports' names and what it touched or left running.
import { createHook } from 'node:async_hooks'
import { setImmediate } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'

const touched = []
Object.defineProperty(globalThis, 'navigator', {
  configurable: true,
  get: () => void touched.push(new Error('navigator').stack),
})

// A hook also sees timers that are unref'd, which a prompt exit would not reveal.
const timers = new Map()
createHook({
  init: (id, type) => type === 'Timeout' && timers.set(id, new Error('timer').stack),
  destroy: (id) => timers.delete(id),
}).enable()

const module = await import(pathToFileURL(process.argv[2]).href)
// Node reports cleared timers a turn late.
await setImmediate()
await setImmediate()
const result = { html: module.html, exports: Object.keys(module), touched, timers: [...timers.values()] }
process.stdout.write(JSON.stringify(result), () => process.exit())
