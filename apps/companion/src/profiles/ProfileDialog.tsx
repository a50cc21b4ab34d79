import { useState } from 'preact/hooks'
import type { Profile } from '../data/records.js'
import { newId } from '../data/table.js'
import { stored } from '../data/tables.js'
import type { Session } from '../session/session.js'
import { Dialog } from '../ui/Dialog.js'
import { Switch } from '../ui/fields.js'
import { Outcome } from '../ui/Outcome.js'
import { useAction } from '../ui/use-action.js'
import { readState } from './detector-state.js'

const PARTS = { settings: 'Settings', ranges: 'Frequencies', mode: 'Mode', volume: 'Volume' } as const
type Part = keyof typeof PARTS

interface Props {
  /** Absent for a new one. */
  profile?: Profile
  session: Session | null
  onClose: () => void
}

/** Names a profile, and fills it from the detector. */
export function ProfileDialog({ profile, session, onClose }: Props) {
  const parts = Object.keys(PARTS) as Part[]
  const [name, setName] = useState(profile?.name ?? '')
  const [refill, setRefill] = useState(!profile)
  const [omitted, setOmitted] = useState(parts.filter((part) => profile && !profile.state[part]))
  const { progress, busy, run } = useAction('Saving the profile')

  async function save() {
    const trimmed = name.trim()
    if (!trimmed) throw new Error('Give the profile a name.')
    const { rows } = await stored.profiles.read()
    if ([...rows.values()].some((other) => other.name === trimmed && other.id !== profile?.id)) {
      throw new Error('Another profile has this name.')
    }
    if (refill && omitted.length === parts.length) throw new Error('Choose at least one part.')
    const blanks = Object.fromEntries(omitted.map((part) => [part, null]))
    const content =
      refill && session ? { savedAt: Date.now(), state: { ...(await readState(session)), ...blanks } } : profile
    if (content) await stored.profiles.put({ ...content, id: profile?.id ?? newId(), name: trimmed })
    onClose()
  }

  return (
    <Dialog title={profile ? 'Edit profile' : 'New profile'} onClose={onClose}>
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault()
          if (!busy) void run(save)
        }}
      >
        <label class="labelled">
          Name
          <input value={name} maxLength={80} onInput={(event) => setName(event.currentTarget.value)} />
        </label>
        <div>
          {profile && session?.real && (
            <Switch label="Replace with the detector's setup" value={refill} onChange={setRefill} />
          )}
          {refill &&
            parts.map((part) => (
              <Switch
                key={part}
                label={PARTS[part]}
                value={!omitted.includes(part)}
                onChange={(on) => setOmitted(on ? omitted.filter((other) => other !== part) : [...omitted, part])}
              />
            ))}
        </div>
        {!profile && session && !session.real && (
          <p class="aside">{`This saves the ${session.source}'s setup, not your detector's, and it stays among your profiles.`}</p>
        )}
        <Outcome progress={progress} />
        <div class="buttons">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary">
            Save
          </button>
        </div>
      </form>
    </Dialog>
  )
}
