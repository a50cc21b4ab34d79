// Type-checks the TypeScript and JavaScript blocks of the given pages, or of all, against the packages' source.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { codeBlocks } from './markdown.mjs'
import { publishedPackages } from './packages.mjs'

const EXTENSIONS = { ts: 'ts', typescript: 'ts', tsx: 'tsx', js: 'js', javascript: 'js', mjs: 'js', jsx: 'jsx' }
const root = fileURLToPath(new URL('..', import.meta.url))

const allPages = () =>
  [root, join(root, 'docs'), ...publishedPackages(root).map(({ folder }) => folder)].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.md') && name !== 'CHANGELOG.md')
      .map((name) => relative('.', join(folder, name))),
  )

/** Each name that a block imports in braces, with a statement that imports it alone. */
const importsOf = (code) =>
  [...code.matchAll(/^import (type )?\{([^}]*)\} from (\S+)/gm)].flatMap(([, type = '', list, from]) =>
    list
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean)
      .map((item) => [item.split(' ').at(-1), `import ${type}{ ${item} } from ${from}`]),
  )

const scratch = mkdtempSync(join(tmpdir(), 'v1esp-docs-'))
process.on('exit', () => rmSync(scratch, { recursive: true }))
const origins = new Map()
const pages = process.argv.length > 2 ? process.argv.slice(2) : allPages()

for (const [index, page] of pages.entries()) {
  if (!existsSync(page)) {
    console.error(`There is no page ${page}.`)
    process.exit(1)
  }
  mkdirSync(join(scratch, `${index}`))
  const inherited = new Map()
  for (const { language, label, code, line } of codeBlocks(page)) {
    if (!EXTENSIONS[language]) continue
    const own = new Map(importsOf(code))
    const declared = [
      ...code.matchAll(/^(?:export )?(?:async )?(?:const|let|function|class|type|interface) (\{[^}]*\}|\S+)/gm),
    ].flatMap(([, names]) => names.match(/[\w$]+/g) ?? [])
    // At the end, so that lines keep their numbers.
    const extra = [...inherited].filter(([name]) => !own.has(name) && !declared.includes(name)).map(([, text]) => text)
    const named = /^[\w.-]+\.[jt]sx?$/.test(label) && !origins.has(`${index}/${label}`)
    const file = `${index}/${named ? label : `line-${line}.${EXTENSIONS[language]}`}`
    writeFileSync(join(scratch, file), [code, ...extra].join('\n'))
    origins.set(file, { page, line })
    for (const [name, text] of own) inherited.set(name, text)
  }
}

symlinkSync(join(root, 'node_modules'), join(scratch, 'node_modules'), 'junction')
const config = {
  extends: join(root, 'tsconfig.base.json'),
  compilerOptions: {
    module: 'preserve',
    moduleDetection: 'force',
    lib: ['es2023', 'dom'],
    types: ['node', 'web-bluetooth'],
    jsx: 'react-jsx',
    checkJs: true,
    noUnusedLocals: false,
    noUnusedParameters: false,
  },
  files: [join(root, 'scripts/docs-ambient.d.ts'), ...origins.keys()],
}
writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify(config))

const tsc = spawnSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'], {
  cwd: scratch,
  encoding: 'utf8',
})
const located = `${tsc.stdout}${tsc.stderr}`.replace(/^(\S+)\((\d+),\d+\)/gm, (whole, file, row) => {
  const origin = origins.get(file)
  return origin ? `${origin.page}:${origin.line + Number(row)}` : whole
})
console.log(`${located}Checked ${origins.size} blocks in ${pages.length} pages.`)
process.exitCode = tsc.status ?? 1
