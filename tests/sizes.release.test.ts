import { expect, test } from 'vitest'
import { measureSizes } from '../bench/sizes.js'

test('the library and the app stay within their sizes', async () => {
  const held = (await measureSizes()).filter(({ limit }) => limit)
  expect(held).toHaveLength(2)
  for (const { name, value, limit, ceiling } of held) expect.soft(value, name).toBeLessThanOrEqual(ceiling ?? limit)
})
