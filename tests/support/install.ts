import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { codeBlocks } from '../../scripts/markdown.mjs'
import { ROOT, sh } from './shell.js'

/** The block of docs/getting-started.md with this label. */
export function fromGuide(label: string): string {
  const block = codeBlocks(join(ROOT, 'docs/getting-started.md')).find((each) => each.label === label)
  if (!block) throw new Error(`docs/getting-started.md has no block labelled ${label}.`)
  return block.code
}

/** Makes an empty project and installs the packages from `clone`, by the guide's own commands. */
export async function install(way: 'tarballs' | 'git', clone: string, project: string) {
  mkdirSync(project)
  await sh(fromGuide('new-project') + fromGuide(way), project, { V1ESP: clone })
}
