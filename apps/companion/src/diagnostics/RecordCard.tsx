import { createRecorder, type Recorder } from '@v1esp/core'
import { atom } from 'nanostores'
import { useEffect, useState } from 'preact/hooks'
import type { Session } from '../session/session.js'
import { ConfirmButton } from '../ui/ConfirmButton.js'
import { download } from '../ui/download.js'
import { Card } from '../ui/fields.js'
import { useStore } from '../ui/use-store.js'
import { counted } from '../ui/words.js'

const DISCARD = { title: 'Discard the recording?', text: 'Unless you have saved it, it is lost.', yes: 'Discard' }

/** Outside the component, so that a recording outlives this screen and its session. */
const $recording = atom<{ recorder: Recorder; name: string; running: boolean } | null>(null)

function stop() {
  const recording = $recording.get()
  recording?.recorder.stop()
  if (recording) $recording.set({ ...recording, running: false })
}

function start({ client, signal, real, source }: Session) {
  $recording.set({ recorder: createRecorder(client), name: real ? 'capture' : `${source}-capture`, running: true })
  signal.addEventListener('abort', stop)
  // A replay needs the version to tell photo radar and junk. The capture is still of use without it.
  client.getVersion().catch(() => {})
}

export function RecordCard({ session }: { session: Session | null }) {
  const recording = useStore($recording)
  const [, tick] = useState(0)
  useEffect(() => {
    if (!recording?.running) return
    const timer = setInterval(() => tick(Date.now()), 500)
    return () => clearInterval(timer)
  }, [recording])

  function save() {
    stop()
    if (recording) download(recording.name, 'txt', 'text/plain', recording.recorder.text())
  }

  const state = recording?.recorder.full ? 'Full' : recording?.running ? 'Recording' : 'Stopped'
  return (
    <Card title="Record">
      <p class="hint">
        A capture is every packet, as text for a bug report. It holds the detector's serial number if that is read while
        recording, as this screen does. It holds no position.
      </p>
      {recording && <p>{`${state}: ${counted(recording.recorder.packets, 'packet')}`}</p>}
      <div class="buttons">
        {recording ? (
          <>
            <button type="button" class="primary" onClick={save}>
              {recording.running ? 'Stop and save' : 'Save capture'}
            </button>
            <ConfirmButton
              question={DISCARD}
              onConfirm={() => {
                stop()
                $recording.set(null)
              }}
            >
              Discard
            </ConfirmButton>
          </>
        ) : (
          <button type="button" disabled={!session} onClick={() => session && start(session)}>
            Start recording
          </button>
        )}
      </div>
    </Card>
  )
}
