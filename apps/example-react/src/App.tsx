import { useStore } from '@nanostores/react'
import { useState } from 'react'
import { client, connect, headline, stores } from './detector'

export function App() {
  const status = useStore(stores.$status)
  const display = useStore(stores.$display)
  const alerts = useStore(stores.$alerts)
  const muted = useStore(stores.$muted)
  const [failure, setFailure] = useState('')
  const idle = status.state === 'disconnected'

  function run(command: Promise<unknown>) {
    setFailure('')
    command.catch((error: Error) => setFailure(error.message))
  }

  return (
    <>
      <h1>{headline(display, alerts)}</h1>
      <p role="status">
        {status.state} {status.device?.name}
      </p>
      <button type="button" disabled={!idle} onClick={() => run(connect('detector'))}>
        Connect
      </button>
      <button type="button" disabled={!idle} onClick={() => run(connect('demo'))}>
        Demo
      </button>
      <button type="button" disabled={idle} onClick={() => run(client.disconnect())}>
        Disconnect
      </button>
      <button type="button" disabled={!display?.alerting} onClick={() => run(muted ? client.unmute() : client.mute())}>
        {muted ? 'Unmute' : 'Mute'}
      </button>
      <p role="alert">{failure || status.error?.message}</p>
      <ul>
        {alerts.map((alert, row) => (
          <li key={row}>
            {alert.band} {alert.frequencyMHz} MHz, {alert.direction}, {alert.bars}/8
          </li>
        ))}
      </ul>
    </>
  )
}
