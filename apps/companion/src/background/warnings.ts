import { isBlind } from '../session/scene.js'
import type { Session } from '../session/session.js'
import { $attentive } from './visibility.js'

/** Calls back when a detector that was being heard no longer is, for a driver who isn't looking. */
export function onBlindness({ $scene }: Session, warn: () => void) {
  return $scene.listen((scene, before) => {
    if (before && isBlind(scene.kind) && !isBlind(before.kind) && $attentive.get()) warn()
  })
}
