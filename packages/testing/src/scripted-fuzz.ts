/** fast-check's parameters: quick by default, longer or different through FUZZ_RUNS and FUZZ_SEED. */
export const fuzzParameters = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 300),
  seed: Number(process.env.FUZZ_SEED ?? 1),
}
