import { useState } from 'preact/hooks'
import { stored } from '../data/tables.js'
import { useRows } from '../data/use-rows.js'
import { $session } from '../session/session.js'
import { Empty } from '../ui/Empty.js'
import { useStore } from '../ui/use-store.js'
import { type Identified, WithDetector } from '../ui/WithDetector.js'
import { ProfileCard } from './ProfileCard.js'
import { ProfileDialog } from './ProfileDialog.js'
import { SavedStates } from './SavedStates.js'

function NewProfile({ session }: Identified) {
  const [open, setOpen] = useState(false)
  return (
    <>
      <button type="button" class="primary" onClick={() => setOpen(true)}>
        Save the detector's setup as a profile
      </button>
      {open && <ProfileDialog session={session} onClose={() => setOpen(false)} />}
    </>
  )
}

export default function ProfilesPage() {
  const session = useStore($session)
  const profiles = useRows(stored.profiles)
  return (
    <div class="stack">
      <WithDetector>{(identified) => <NewProfile {...identified} />}</WithDetector>
      {session && profiles?.length === 0 && (
        <Empty title="No profiles yet">
          <p>Set the detector up for the city or the highway, save that here, and switch with one tap.</p>
        </Empty>
      )}
      {profiles?.map((profile) => (
        <ProfileCard key={profile.id} profile={profile} session={session} />
      ))}
      <SavedStates session={session} />
    </div>
  )
}
