import { useRef } from 'preact/hooks'
import { SettingRow, settingsOf } from '../settings/SettingRow.js'
import { useSettings } from '../settings/use-settings.js'
import { Card } from '../ui/fields.js'
import { useQuery } from '../ui/use-query.js'
import { useStore } from '../ui/use-store.js'
import { type Identified, Reading, WithDetector } from '../ui/WithDetector.js'
import { RangeEditor } from './RangeEditor.js'
import '../styles/spectrum.css'

/** The one setting that decides whether the ranges apply at all. */
function InUse({ session, detector }: Identified) {
  const { settings, current, write } = useSettings(session)
  const key = detector.generation === 2 ? 'customFrequencies' : 'euro'
  const setting = current && settings && settingsOf(settings).find((row) => row.key === key)
  if (!setting) return null
  return (
    <Card title={setting.value ? 'These ranges are in use' : 'These ranges are not in use'}>
      <SettingRow setting={setting} write={write(key)} />
    </Card>
  )
}

function Frequencies({ session }: Identified) {
  const { client, stores } = session
  const { value, loading, error } = useStore(stores.$sweeps)
  const limits = useQuery((options) =>
    Promise.all([client.getSweepSections(options), client.getSweepCapacity(options)]),
  )
  // The editor outlives a failed read, hidden, so that an edit is not lost.
  const stored = useRef(value)
  stored.current = value ?? stored.current
  return (
    <>
      {!(value && limits.value) && (
        <Reading what="the frequencies" error={limits.error ?? error} retry={limits.error ? limits.retry : undefined} />
      )}
      {stored.current && limits.value && (
        <div hidden={!value}>
          <RangeEditor
            {...{ session, loading }}
            stored={stored.current}
            sections={limits.value[0]}
            capacity={limits.value[1]}
          />
        </div>
      )}
    </>
  )
}

export default function FrequenciesPage() {
  return (
    <WithDetector>
      {(identified) => (
        <>
          <InUse {...identified} />
          <Frequencies {...identified} />
        </>
      )}
    </WithDetector>
  )
}
