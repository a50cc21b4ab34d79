import { changeDetector } from '../profiles/saved-state.js'
import { Card } from '../ui/fields.js'
import { type Identified, Reading, WithDetector } from '../ui/WithDetector.js'
import { SavvyCard, TechDisplayCard } from './Accessories.js'
import { ResetButton } from './ResetButton.js'
import { SettingRow, settingsOf } from './SettingRow.js'
import { useSettings } from './use-settings.js'
import { grouped } from './wording.js'

function SettingsForm({ session, detector }: Identified) {
  const { settings, current, error, write } = useSettings(session)
  const { client } = session
  return (
    <>
      <p class="hint">{`V1 Gen${detector.generation}, firmware ${detector.version}. Each change is written at once and read back.`}</p>
      {!current && <Reading what="the settings" error={error} />}
      {settings && (
        <div class="stack" hidden={!current}>
          {grouped(settingsOf(settings)).map(([title, members]) => (
            <Card key={title} title={title}>
              {members.map((setting) => (
                <SettingRow key={setting.key} setting={setting} write={write(setting.key)} />
              ))}
            </Card>
          ))}
          <Card title="Factory settings">
            <p class="hint">Profiles holds the detector's state from before this app first changed it.</p>
            <ResetButton
              device="detector"
              reset={(say) => changeDetector(session, say, () => client.restoreFactoryDefaults())}
            />
          </Card>
        </div>
      )}
      {/* Unmounted in a dropout, so that they are asked again after it. */}
      {current && <TechDisplayCard client={client} />}
      {current && <SavvyCard client={client} />}
    </>
  )
}

export default function SettingsPage() {
  return <WithDetector>{(identified) => <SettingsForm {...identified} />}</WithDetector>
}
