import { expect, test, vi } from 'vitest'
import { COMMAND_NAMES } from './commands.js'
import { soak } from './run.js'

const BATCH = 50
const only = process.env.SOAK_SEED
const seeds = only ? [Number(only)] : Array.from({ length: Number(process.env.SOAK_SEEDS ?? 200) }, (_, i) => i + 1)
const batches = seeds
  .filter((_, i) => i % BATCH === 0)
  .map((first, i) => [first, seeds.slice(i * BATCH, (i + 1) * BATCH)])

test.each(batches)('random commands and faults break no promise, from seed %i', async (_, batch) => {
  const failures = []
  const succeeded = new Set()
  for (const seed of batch) {
    vi.useFakeTimers()
    const result = await soak(seed).finally(() => vi.useRealTimers())
    if (result.broken.length) failures.push(`SOAK_SEED=${seed} ${result.broken[0]}`)
    for (const name of result.succeeded) succeeded.add(name)
  }
  expect(failures).toEqual([])
  // A run in which every command failed would prove nothing.
  if (batch.length === BATCH) expect(COMMAND_NAMES.filter((name) => !succeeded.has(name))).toEqual(['absent'])
})
