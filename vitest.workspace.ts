import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = fileURLToPath(new URL('packages/$1/src/index.ts', import.meta.url))

const project = (name: string, include: string[], exclude: string[] = [], options = {}) => ({
  resolve: { alias: [{ find: /^@v1esp\/([\w-]+)$/, replacement: source }] },
  test: { name, include, exclude: ['**/node_modules/**', ...exclude], testTimeout: 120_000, ...options },
})

export default defineConfig({
  test: {
    projects: [
      project('unit', ['**/*.test.{ts,tsx}'], ['**/*.{conformance,release}.test.ts']),
      project('conformance', ['**/*.conformance.test.ts']),
      project('release', ['tests/*.release.test.ts'], [], { globalSetup: 'tests/support/setup.ts' }),
    ],
  },
})
