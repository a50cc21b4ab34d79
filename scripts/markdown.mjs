import { readFileSync } from 'node:fs'

/** A page's fenced blocks. `line` is that of the opening fence, and `label` the rest of it after the language. */
export function codeBlocks(file) {
  const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n')
  return [...text.matchAll(/^( *)```(\w*) *(.*)\n([\s\S]*?)^\1```$/gm)].map((match) => ({
    language: match[2],
    label: match[3],
    code: match[4].replace(new RegExp(`^${match[1]}`, 'gm'), ''),
    line: text.slice(0, match.index).split('\n').length,
  }))
}
