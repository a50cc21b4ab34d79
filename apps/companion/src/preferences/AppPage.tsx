import { version } from '../../package.json'
import { BackupCard } from '../data/BackupCard.js'
import { forgetDetector } from '../session/sources.js'
import { Card, Select } from '../ui/fields.js'
import { useStore } from '../ui/use-store.js'
import { $preferences, setPreferences } from './preferences.js'

const THEMES = [
  ['dark', 'Dark'],
  ['light', 'Daylight'],
  ['system', 'As the phone'],
] as const

export default function AppPage() {
  const { theme } = useStore($preferences)
  return (
    <div class="stack">
      <Card title="Appearance">
        <Select
          label="Theme"
          hint="Daylight is easier to read in direct sun."
          options={THEMES}
          value={theme}
          onChange={(theme) => setPreferences({ theme })}
        />
      </Card>
      <BackupCard />
      <Card title="Detector">
        <p class="hint">Disconnect and forget this detector, so that you can choose another.</p>
        <div class="buttons">
          <button
            type="button"
            onClick={() => {
              location.hash = '#/'
              void forgetDetector()
            }}
          >
            Forget detector
          </button>
        </div>
      </Card>
      <Card title="About">
        <p class="hint">
          v1esp {version}. It works in connection with Valentine's ESP Serial Protocol, and is not a product of
          Valentine Research. It has not been tested on a physical detector. Radar detectors are illegal in some places.
        </p>
      </Card>
    </div>
  )
}
