import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { publishedPackages } from '../scripts/packages.mjs'
import { ROOT, sh } from './support/shell.js'

const { clone, project } = inject('release')

const probe = async (file, env = {}) =>
  JSON.parse(await sh(`node "${ROOT}tests/support/server-probe.mjs" "${file}"`, project, env))

function probeCode(code) {
  writeFileSync(join(project, 'on-server.js'), code)
  return probe('on-server.js')
}

test('the probe sees navigator and timers, even unreferenced ones, but not a cleared one', async () => {
  const { touched, timers } = await probeCode(
    'typeof navigator; setInterval(() => {}, 1e6).unref(); clearTimeout(setTimeout(() => {}, 1e6))',
  )
  expect([touched.length, timers.length]).toEqual([1, 1])
})

test.each(publishedPackages(clone))('importing $id touches no navigator and leaves no timer', async ({ manifest }) => {
  const result = await probeCode(`export * from '${manifest.name}'`)
  expect(result.exports).not.toEqual([])
  expect(result).toMatchObject({ touched: [], timers: [] })
})

test('nor does making a client, or reading every store', async () => {
  const result = await probeCode(`
    import { createClient } from '@v1esp/core'
    import { createStores } from '@v1esp/stores'
    import { webBluetooth } from '@v1esp/web-bluetooth'
    import { webSerial } from '@v1esp/web-serial'
    for (const transport of [webBluetooth(), webSerial()]) {
      for (const store of Object.values(createStores(createClient(transport)))) store.get()
    }`)
  expect(result).toMatchObject({ touched: [], timers: [] })
})

test.each([
  ['react', 'render.tsx'],
  ['vue', 'render.ts'],
  ['svelte', 'render.ts'],
])('nor does rendering the %s example', async (framework, entry) => {
  const app = join(clone, `apps/example-${framework}`)
  await sh(`npx vite build --ssr e2e/${entry} --outDir dist/server`, app)
  const result = await probe(join(app, 'dist/server/render.js'), { NODE_ENV: 'production' })
  expect(result.html).toContain('<h1>No data</h1>')
  expect(result).toMatchObject({ touched: [], timers: [] })
})
