import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject, test } from 'vitest'
import { codeBlocks } from '../scripts/markdown.mjs'
import { sh } from './support/shell.js'

const { scratch, clone } = inject('release')
const read = (file) => readFileSync(join(clone, file), 'utf8')

test('the code in the READMEs and docs type-checks', async () => {
  expect(await sh('node scripts/check-docs.mjs', clone)).toMatch(/^Checked [1-9]\d* blocks/)
})

test('a wrong block is reported at its line, while ambient names and earlier imports are accepted', async () => {
  const page = join(scratch, 'wrong.md')
  const blocks = ["import { createClient } from '@v1esp/core'", "createClient(sim)\nclient.setMode('loud')"]
  writeFileSync(page, blocks.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join(''))
  const { message } = await sh(`node scripts/check-docs.mjs "${page}"`, clone).catch((error) => error)
  expect(message.match(/\S+: error/g)).toEqual([`${page}:6: error`])
})

// tsc can't read these languages, so the page may only quote the examples, which their own tools check.
test.each(['vue', 'svelte'])('each line of %s in the docs is from the example', (language) => {
  const lines = (text) => text.split('\n').map((line) => line.trim())
  const example = lines(read(`apps/example-${language}/src/App.${language}`))
  const quoted = codeBlocks(join(clone, 'docs/frameworks.md'))
    .filter((block) => block.language === language)
    .flatMap(({ code }) => lines(code))
  expect(quoted).not.toEqual([])
  expect(quoted.filter((line) => !example.includes(line))).toEqual([])
})

test("instructions name the workspace's own version of pnpm", () => {
  const named = ['package.json', 'CONTRIBUTING.md', 'docs/getting-started.md'].flatMap(
    (file) => read(file).match(/pnpm@[\d.]*\d/g) ?? [],
  )
  expect(new Set(named)).toEqual(new Set([JSON.parse(read('package.json')).packageManager]))
})
