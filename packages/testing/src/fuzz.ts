/** fast-check's parameters for a fuzz test: quick and repeatable, unless `FUZZ_RUNS` or `FUZZ_SEED` say otherwise. */
export const FUZZ = { numRuns: Number(process.env.FUZZ_RUNS ?? 500), seed: Number(process.env.FUZZ_SEED ?? 1) }
