import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { publishedPackages } from '../scripts/packages.mjs'
import { sh, tool } from './support/shell.js'

const { scratch, clone } = inject('release')

test.each(['patch', 'minor'])('a %s changeset for core moves every package to the next such version', async (bump) => {
  const root = mkdtempSync(join(scratch, 'version-'))
  cpSync(clone, root, { recursive: true, filter: (path) => !['node_modules', 'dist'].includes(basename(path)) })
  symlinkSync(join(clone, 'node_modules'), join(root, 'node_modules'))
  for (const name of readdirSync(join(root, '.changeset')))
    if (name.endsWith('.md')) rmSync(join(root, '.changeset', name))

  const [major, minor, patch] = publishedPackages(root)[0].manifest.version.split('.').map(Number)
  const next = bump === 'patch' ? `${major}.${minor}.${patch + 1}` : `${major}.${minor + 1}.0`
  const checkTag = () => sh(`node scripts/check-tag.mjs v${next}`, root)
  writeFileSync(join(root, '.changeset/trial.md'), `---\n'@v1esp/core': ${bump}\n---\n\nA trial.\n`)
  await expect(checkTag()).rejects.toThrow(/but the tag is[\s\S]*trial.md is not applied/)

  await sh(`${tool('changeset')} version`, root)
  expect(await checkTag()).toBe('')
  expect(readFileSync(join(root, 'packages/core/CHANGELOG.md'), 'utf8')).toContain('A trial.')
})
