import { fileURLToPath } from 'node:url'
import { testExample } from '../../../tests/support/example-suite.js'

testExample(() => fileURLToPath(new URL('..', import.meta.url)))
