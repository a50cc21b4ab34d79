import { $session } from '../session/session.js'
import { notify, withdraw } from '../shell/notices.js'
import { anyTabConnected } from './tabs.js'

const KEY = 'update'

/**
 * Saves the app for use offline. A reload loses the detector, so an update is only offered between sessions,
 * and only a tap on it reloads the page.
 */
export async function watchForUpdates() {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return
  const { serviceWorker } = navigator
  const registration = await serviceWorker.register('./sw.js')
  let controller = serviceWorker.controller
  let outdated = false
  let accepted = false

  async function update() {
    if (await anyTabConnected()) return offer('Disconnect in the other tab before you update.')
    accepted = true
    if (registration.waiting) registration.waiting.postMessage({ type: 'SKIP_WAITING' })
    else if (!$session.get()) location.reload()
  }

  function offer(text = 'A new version is ready.') {
    const ready = outdated || (registration.waiting && controller)
    if (ready && !$session.get()) notify({ key: KEY, tone: 'info', text, action: { label: 'Update', run: update } })
    else withdraw(KEY)
  }

  const follow = () => registration.installing?.addEventListener('statechange', () => offer())
  follow()
  registration.addEventListener('updatefound', follow)
  serviceWorker.addEventListener('controllerchange', () => {
    outdated = !!controller
    controller = serviceWorker.controller
    if (accepted && !$session.get()) location.reload()
    else offer()
  })
  $session.subscribe(() => offer())
}
