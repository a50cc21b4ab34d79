import type { ComponentChildren } from 'preact'
import { useState } from 'preact/hooks'
import type { DetectorState } from '../data/records.js'
import type { Session } from '../session/session.js'
import { EURO_SWITCH } from '../settings/wording.js'
import { Card } from '../ui/fields.js'
import { Icon } from '../ui/Icon.js'
import { Outcome } from '../ui/Outcome.js'
import { useAction } from '../ui/use-action.js'
import { useConfirm } from '../ui/use-confirm.js'
import { counted, modeName } from '../ui/words.js'
import { type Result, switchesEuro } from './detector-state.js'

const OUTCOMES = {
  changed: ['check', 'Changed'],
  skipped: ['info', 'Skipped'],
  failed: ['warning', 'Failed'],
} as const

function summary({ settings, ranges, mode, volume, euro, firmware }: DetectorState) {
  const parts = [
    settings && counted(Object.keys(settings).length, 'setting'),
    ranges && counted(ranges.length, 'range'),
    mode && modeName(mode, euro),
    volume && `volume ${volume.main}, muted ${volume.muted}`,
    euro && 'Euro',
    `from ${firmware}`,
  ]
  return parts.filter(Boolean).join(' · ')
}

interface Props {
  title: string
  state: DetectorState
  session: Session | null
  /** The label of the button that applies it. */
  verb: string
  apply: (session: Session, say: (text: string) => void) => Promise<Result[]>
  buttons: ComponentChildren
  children?: ComponentChildren
}

/** A profile or a saved state, and the account of applying it. */
export function StateCard({ title, state, session, verb, apply, buttons, children }: Props) {
  const [results, setResults] = useState<Result[]>([])
  const { progress, busy, run } = useAction(`Applying “${title}”`)
  const [confirm, dialog] = useConfirm()

  async function start() {
    if (!session || busy) return
    const { live } = session.client
    if (live && switchesEuro(session, state) && !(await confirm(EURO_SWITCH))) return
    setResults([])
    await run(async (say) => {
      // The commands would wait for data, and could then switch Euro mode unasked.
      if (!live) throw new Error('No data is arriving from the detector.')
      const results = await apply(session, say)
      setResults(results)
      const count = (wanted: Result['outcome']) => results.filter(({ outcome }) => outcome === wanted).length
      if (count('failed')) throw new Error(`${counted(count('failed'), 'part')} could not be applied.`)
      if (!results.length) return 'The detector was already set this way.'
      return `${counted(count('changed'), 'change')} confirmed${count('skipped') ? `, ${count('skipped')} skipped` : ''}`
    }, 'Applying…')
  }

  return (
    <Card title={title}>
      <p class="hint">{summary(state)}</p>
      {children}
      <div class="buttons">
        <button type="button" class="primary" disabled={!session} aria-disabled={busy} onClick={start}>
          {verb}
        </button>
        {buttons}
      </div>
      <Outcome progress={progress} />
      {results.length > 0 && (
        <ul class="results">
          {results.map(({ outcome, text }) => (
            <li key={text} class={outcome}>
              <Icon name={OUTCOMES[outcome][0]} />
              <span>
                <b>{OUTCOMES[outcome][1]}</b> {text}
              </span>
            </li>
          ))}
        </ul>
      )}
      {dialog}
    </Card>
  )
}
