import { mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'

/** The address used last, in a file of one line. It is only a preference, so a read-only disk is no error. */
export function createMemory(given: string | false | undefined) {
  async function use<T>(task: (file: string) => Promise<T>) {
    if (given === false) return undefined
    try {
      return await task(given ?? join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'v1esp/last-used'))
    } catch {
      return undefined
    }
  }
  return {
    read: () => use(async (file) => /[\da-f:]{17}/i.exec(await readFile(file, 'utf8'))?.[0].toUpperCase()),
    write: (address: string) =>
      use(async (file) => {
        await mkdir(dirname(file), { recursive: true })
        await writeFile(file, `${address}\n`)
      }),
    clear: () => use((file) => rm(file)),
  }
}
