import { useState } from 'preact/hooks'
import { Dialog } from './Dialog.js'

/** What to ask before something that is hard to undo. */
export interface Question {
  readonly title: string
  readonly text: string
  /** The label of the button that goes ahead. */
  readonly yes: string
}

/** Returns `confirm`, and the dialog to render for it. */
export function useConfirm() {
  const [open, setOpen] = useState<{ question: Question; resolve: (yes: boolean) => void } | null>(null)
  const confirm = (question: Question) => new Promise<boolean>((resolve) => setOpen({ question, resolve }))
  const answer = (yes: boolean) => () => {
    open?.resolve(yes)
    setOpen(null)
  }
  const dialog = open && (
    <Dialog title={open.question.title} onClose={answer(false)}>
      <p>{open.question.text}</p>
      <div class="buttons">
        <button type="button" onClick={answer(false)}>
          Cancel
        </button>
        <button type="button" class="danger" onClick={answer(true)}>
          {open.question.yes}
        </button>
      </div>
    </Dialog>
  )
  return [confirm, dialog] as const
}
