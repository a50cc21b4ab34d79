import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The first of these programs on the PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
}

/** The system's Chromium, or undefined to use Playwright's own. */
export const findChromium = () => process.env.CHROMIUM_PATH ?? findProgram('chromium')
