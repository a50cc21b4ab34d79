// Installs what the browser tests need and this machine lacks: Chromium and, on Linux, dbus-daemon.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { chromium } from '@playwright/test'

const linux = process.platform === 'linux'
const works = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0
const run = (command, ...args) => spawnSync(command, args, { stdio: 'inherit' }).status === 0

function fail(message) {
  console.error(`\n${message}`)
  process.exit(1)
}

const chosen = process.env.CHROMIUM_PATH
if (chosen && !existsSync(chosen)) fail(`CHROMIUM_PATH is ${chosen}, which does not exist. Correct it or unset it.`)

const hasBrowser = () => !!chosen || works('chromium', '--version') || existsSync(chromium.executablePath())
const hasBus = () => !linux || works('dbus-daemon', '--version')

/** Only where no password is needed: a test run must not stop at a prompt. */
function aptInstall(packages) {
  if (!packages.length || !works('apt-get', '--version')) return
  const root = process.getuid() === 0
  if (!root && !works('sudo', '-n', 'true')) return
  const apt = [...(root ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq']
  console.log(`Installing ${packages.join(' and ')} with apt-get.`)
  // One unreachable source fails the update, though the others may do.
  run(...apt, 'update')
  for (const name of packages) run(...apt, 'install', '-y', '--no-install-recommends', name)
}

if (linux) {
  // Ubuntu's package only installs a snap, which can't reach a private bus.
  const debian = works('grep', '-Eq', '^ID=(debian|raspbian)', '/etc/os-release')
  aptInstall([...(debian && !hasBrowser() ? ['chromium'] : []), ...(hasBus() ? [] : ['dbus-daemon'])])
}

if (!hasBrowser()) {
  console.log("Installing Playwright's Chromium.")
  run(process.execPath, createRequire(import.meta.url).resolve('@playwright/test/cli'), 'install', 'chromium')
}
if (!hasBrowser()) {
  fail(
    'The browser tests need Chromium, and it could not be installed. Install it (on Debian: sudo apt-get install ' +
      'chromium), or set CHROMIUM_PATH to a Chromium or Chrome that you have, and run this again.',
  )
}

if (!hasBus()) {
  const message = 'The Bluetooth rig needs dbus-daemon (on Debian and Ubuntu: sudo apt-get install dbus-daemon).'
  if (process.env.CI) fail(message)
  console.warn(`${message} Its tests will be skipped.`)
} else if (!linux) {
  console.warn(`The Bluetooth rig needs Linux. Its tests will ${process.env.CI ? 'fail in CI' : 'be skipped'}.`)
}
