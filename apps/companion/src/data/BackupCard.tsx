import { describeError } from '../shell/notices.js'
import { download } from '../ui/download.js'
import { Card, FileButton } from '../ui/fields.js'
import { Outcome } from '../ui/Outcome.js'
import { useAction } from '../ui/use-action.js'
import { useConfirm } from '../ui/use-confirm.js'
import { useQuery } from '../ui/use-query.js'
import { counted } from '../ui/words.js'
import { type Backup, exportBackup, importBackup, MAX_BACKUP_BYTES, parseBackup } from './backup.js'

const contents = ({ profiles, log, lockouts, savedStates }: Backup) =>
  [
    counted(profiles.length, 'profile'),
    counted(log.length, 'log entry', 'log entries'),
    counted(lockouts.filter(({ state }) => state !== 'removed').length, 'lockout'),
    counted(savedStates.length, 'saved detector state'),
  ].join(', ')

async function save() {
  const { text, complete } = await exportBackup()
  download(complete ? 'backup' : 'partial-backup', 'json', 'application/json', text)
  if (!complete) throw new Error('Storage could not be read, so the file holds only what was in memory.')
  return 'The backup is in your downloads.'
}

export function BackupCard() {
  const { progress, run, reset } = useAction('The backup')
  const [confirm, dialog] = useConfirm()
  const persisted = useQuery(async () => navigator.storage.persisted()).value

  async function restore(file: File) {
    let declined = false
    await run(async () => {
      try {
        if (file.size > MAX_BACKUP_BYTES) throw new Error(`The file is over ${MAX_BACKUP_BYTES / 1e6} MB.`)
        const backup = parseBackup(new Uint8Array(await file.arrayBuffer()))
        const text = `It holds ${contents(backup)}. They are added to what is here. Its preferences, automatic muting among them, replace yours.`
        declined = !(await confirm({ title: 'Import this backup?', text, yes: 'Import' }))
        return declined || `Imported ${counted(await importBackup(backup), 'new entry', 'new entries')}.`
      } catch (error) {
        throw new Error(`Nothing was changed. ${describeError(error)}`, { cause: error })
      }
    }, 'Importing…')
    if (declined) reset()
  }

  return (
    <Card title="Backup">
      <p class="hint">
        One file with your preferences, profiles, log and lockouts. It holds serial numbers, and any positions that you
        have kept.
      </p>
      <p class="hint">
        {persisted
          ? 'The browser has promised to keep this data.'
          : 'The browser may erase this data when space runs low. Installing the app usually prevents that.'}
      </p>
      <div class="buttons">
        <button type="button" onClick={() => run(save, 'Exporting…')}>
          Export backup
        </button>
        <FileButton label="Import backup" onFile={restore} />
      </div>
      <Outcome progress={progress} />
      {dialog}
    </Card>
  )
}
