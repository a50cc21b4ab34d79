import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = fileURLToPath(new URL('packages/$1/src/index.ts', import.meta.url))

const project = (name: string, include: string[], exclude: string[] = []) => ({
  resolve: { alias: [{ find: /^@v1esp\/([\w-]+)$/, replacement: source }] },
  test: { name, include, exclude: ['**/node_modules/**', ...exclude], testTimeout: 120_000 },
})

export default defineConfig({
  test: {
    projects: [
      project('unit', ['**/*.test.{ts,tsx}'], ['**/*.conformance.test.ts']),
      project('conformance', ['**/*.conformance.test.ts']),
    ],
  },
})
