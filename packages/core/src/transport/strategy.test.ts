import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { createPicker } from '../index.js'

/** One a second. `b` has the best single reading, `c` the best average. */
const READINGS = [['a'], ['b', -30], ['b', -90], ['c', -50], ['late', -10]]

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

test.for([
  ['first', 'c', 'a', 1000],
  ['last', 'b', 'b', 2000],
  ['last', 'gone', undefined, 5000],
  ['last', null, undefined, 0],
  ['strongest', 'a', 'c', 5000],
  [undefined, 'a', 'a', 1000],
  [undefined, 'gone', 'c', 5000],
])('%s, after using %s, picks %s in %i ms', async ([strategy, lastUsed, expected, ms]) => {
  const start = performance.now()
  const picked = createPicker({ strategy })(lastUsed, (heard, signal) => {
    for (const [i, reading] of READINGS.entries()) setTimeout(() => heard(...reading), 1000 * (i + 1))
    return new Promise((resolve) => signal.addEventListener('abort', resolve))
  }).then((id) => [id, performance.now() - start])
  await vi.advanceTimersByTimeAsync(6000)
  expect(await picked).toEqual([expected, ms])
})

test.for([{ strategy: 'loudest' }, { scanMs: 0 }, { scanMs: '5' }])('%o is refused', (options) => {
  expect(() => createPicker(options)).toThrow(expect.objectContaining({ code: 'invalid-argument' }))
})
