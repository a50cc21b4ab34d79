import { appendFileSync, cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { sh } from './support/shell.js'

const { scratch, clone } = inject('release')
const api = (cwd, flags = '') => sh(`node "${clone}/scripts/api.mjs" ${flags}`, cwd)

test('the public API is as listed in api/, and every export has a doc comment', async () => {
  expect(await api(clone)).toBe('')
})

test('the check fails on a changed type, exported or not, and on a missing comment', async () => {
  const root = mkdtempSync(join(scratch, 'api-'))
  cpSync(join(clone, 'packages/core/package.json'), join(root, 'packages/core/package.json'))
  const entry = join(root, 'packages/core/dist/index.d.ts')
  const declare = (type) =>
    writeFileSync(
      entry,
      `interface Inner { bars: ${type} }\n/** Reads. */\nexport declare function read(): Inner\nexport {}\n`,
    )
  await sh('mkdir packages/core/dist', root)

  declare('number')
  await api(root, '--write')
  expect(readFileSync(join(root, 'api/core.md'), 'utf8')).toContain('bars: number')
  await api(root)

  declare('string')
  await expect(api(root)).rejects.toThrow(/\+ +bars: string[\s\S]*differs from api/)

  appendFileSync(entry, 'export declare const BARE: 1\n')
  await expect(api(root, '--write')).rejects.toThrow('no doc comment on export const BARE')
})
