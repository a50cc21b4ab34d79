import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build, type Manifest } from 'vite'
import type { Figure } from './figure.js'

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))
const gzippedKb = (code: string | Buffer) => gzipSync(code, { level: 9 }).length / 1000

async function librarySize(): Promise<number> {
  const result = await build({
    configFile: false,
    logLevel: 'silent',
    define: { 'process.env.NODE_ENV': '"production"' },
    resolve: { alias: [{ find: /^@v1esp\/(.*)/, replacement: path('../packages/$1/dist/index.js') }] },
    build: { write: false, modulePreload: false, rolldownOptions: { input: path('size-entry.ts') } },
  })
  if (!('output' in result)) throw new Error('Expected one bundle.')
  return gzippedKb(result.output[0].code)
}

/** The entry and all that it imports statically. */
function appSize(): number {
  const dist = path('../apps/companion/dist/')
  const manifest: Manifest = JSON.parse(readFileSync(`${dist}.vite/manifest.json`, 'utf8'))
  const keys = new Set(['index.html'])
  let size = 0
  for (const key of keys) {
    const chunk = manifest[key]
    if (!chunk) throw new Error(`The manifest lacks ${key}.`)
    for (const imported of chunk.imports ?? []) keys.add(imported)
    size += gzippedKb(readFileSync(dist + chunk.file))
  }
  return size
}

/** Of the built packages and app. */
export const measureSizes = async (): Promise<Figure[]> => [
  {
    name: 'createClient, webBluetooth, createStores and nanostores',
    value: await librarySize(),
    limit: 14,
    unit: 'kB',
  },
  { name: "The app's script before the drive screen works", value: appSize(), limit: 45, unit: 'kB' },
]
