import { describeError } from '../shell/notices.js'
import { download } from '../ui/download.js'
import { Card, FileButton } from '../ui/fields.js'
import { Outcome } from '../ui/Outcome.js'
import { useAction } from '../ui/use-action.js'
import { useConfirm } from '../ui/use-confirm.js'
import { useQuery } from '../ui/use-query.js'
import { counted } from '../ui/words.js'
import { exportBackup } from './backup.js'
import { askToPersist, STORES } from './database.js'
import { inWorker } from './in-worker.js'
import { stored } from './tables.js'

const MAX_BACKUP_BYTES = 200_000_000

async function save() {
  const { file, complete } = await exportBackup()
  download(complete ? 'backup' : 'partial-backup', 'json', 'application/json', file)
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
        const contents = await inWorker('describeBackup', file)
        const text = `It holds ${contents}. They are added to what is here. Its preferences, automatic muting among them, replace yours.`
        declined = !(await confirm({ title: 'Import this backup?', text, yes: 'Import' }))
        if (declined) return
        const added = await inWorker('importBackup', file)
        for (const name of STORES) stored[name].invalidate()
        askToPersist()
        return `Imported ${counted(added, 'new entry', 'new entries')}.`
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
