import { execSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from '@playwright/test'
import { testExample } from '../../../tests/support/example-suite.js'

const root = fileURLToPath(new URL('..', import.meta.url))

test.describe('production build', () => {
  testExample(() => root)
})

// Only React's development build renders and subscribes twice under StrictMode.
test.describe('under StrictMode', () => {
  const app = testExample(() => {
    const folder = test.info().outputPath('development')
    const env = { ...process.env, NODE_ENV: 'development' }
    execSync(`npx vite build --outDir "${join(folder, 'dist')}"`, { cwd: root, env })
    return folder
  })

  test('this is the development build', async ({ page }) => {
    const lines = []
    page.on('console', (line) => lines.push(line.text()))
    await page.goto(app.url())
    await expect.poll(() => lines.join()).toContain('React DevTools')
  })
})
