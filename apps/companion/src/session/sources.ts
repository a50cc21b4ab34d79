import type { Capture, Transport } from '@v1esp/core'
import { webBluetooth } from '@v1esp/web-bluetooth'
import { atom } from 'nanostores'
import { report } from '../shell/notices.js'
import { $session, endSession, startSession } from './session.js'

/** The detectors that the demo can be, by their name in `?demo=`. */
export const DEMOS = {
  gen2: { title: 'V1 Gen2', options: { firmware: 'V4.1038' } },
  accessories: {
    title: 'V1 Gen2, Tech Display and SAVVY',
    options: { firmware: 'V4.1038', accessories: ['tech-display', 'savvy'] },
  },
  gen1: { title: 'V1 Gen1', options: { firmware: 'V3.8952' } },
  legacy: { title: 'V1 Gen1 in Legacy mode', options: { firmware: 'V3.8952', legacy: true } },
} as const

export type Demo = keyof typeof DEMOS

/** One for the life of the page, since it is what remembers the chosen device. */
export const bluetooth = webBluetooth()

/** Set once the browser proves to have Web Serial. It is loaded ahead, because its chooser must open within a tap. */
export const $serial = atom<ReturnType<typeof import('@v1esp/web-serial').webSerial> | null>(null)

export async function loadSerial() {
  if (!('serial' in navigator)) return
  const { serialSupport, webSerial } = await import('@v1esp/web-serial')
  if ((await serialSupport()).supported) $serial.set(webSerial())
}

/** Whether a detector may have been chosen since the page loaded. */
export const $chosen = atom(false)
$session.listen((session) => session?.real && $chosen.set(true))

export const connectBluetooth = () => startSession('bluetooth', bluetooth)

/** Ends the session and forgets the device, so that the next connection opens the chooser. */
export async function forgetDetector() {
  endSession({ kind: 'finished', message: 'The detector is forgotten. Connect to choose another.' })
  await Promise.all([bluetooth.forget(), $serial.get()?.forget()])
  $chosen.set(false)
}

/** The simulator loads late, and the driver may have connected meanwhile. */
function pretend(source: 'demo' | 'replay', transport: Transport, title: string) {
  if (!$session.get()?.real) startSession(source, transport, title)
}

export async function startDemo(demo: Demo) {
  try {
    const { createSimulator } = await import('@v1esp/simulator')
    pretend('demo', createSimulator(DEMOS[demo].options), DEMOS[demo].title)
  } catch (error) {
    report('The demo did not start.', error)
  }
}

export function startDemoFromUrl() {
  const demo = new URLSearchParams(location.search).get('demo')
  if (demo !== null) void startDemo(Object.hasOwn(DEMOS, demo) ? (demo as Demo) : 'gen2')
}

export async function startReplay(capture: Capture, title: string, options: { speed: number; loop: boolean }) {
  const { replay } = await import('@v1esp/simulator')
  pretend('replay', replay(capture, options), title)
}
