import { createClient } from '@v1esp/core'
import { bluetoothSupport, byStrategy, watchSignal, webBluetooth } from '@v1esp/web-bluetooth'

const strategy = new URLSearchParams(location.search).get('strategy')
const transport = webBluetooth(strategy ? { pick: byStrategy({ strategy, scanMs: 2000 }) } : {})
const client = createClient(transport)

function render() {
  const { status, alerts } = client
  const words = [status.state, status.device?.name, status.error?.code, ...alerts.map((alert) => alert.frequencyMHz)]
  document.querySelector('output').textContent = words.filter(Boolean).join(' ')
}
client.on('status', render)
client.on('alerts', render)
document.querySelector('button').onclick = () => client.connect().catch(() => {})
if (location.search === '?untouched') client.connect().catch(() => {})

Object.assign(window, { client, transport, bluetoothSupport, byStrategy, watchSignal })
