import { expect, test } from 'vitest'
import { measureCycles } from './cycles.js'

test('cycle and notification counts stay within their limits', async () => {
  for (const { name, value, limit } of await measureCycles()) expect.soft(value, name).toBeLessThanOrEqual(limit)
})
