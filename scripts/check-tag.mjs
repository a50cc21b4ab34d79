// Fails unless the given tag, such as v0.1.0, names every package's version and no changeset is waiting.
import { readdirSync } from 'node:fs'
import { publishedPackages } from './packages.mjs'

const tag = process.argv[2]
const problems = [
  ...publishedPackages('.')
    .filter(({ manifest }) => `v${manifest.version}` !== tag)
    .map(({ manifest }) => `${manifest.name} is at ${manifest.version}, but the tag is ${tag ?? 'missing'}.`),
  ...readdirSync('.changeset')
    .filter((name) => name.endsWith('.md') && name !== 'README.md')
    .map((name) => `.changeset/${name} is not applied. Run: pnpm changeset version`),
]
for (const problem of problems) console.error(problem)
process.exitCode = problems.length ? 1 : 0
