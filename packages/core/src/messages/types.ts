/** One radar signal of the alert table. Laser is never in the table: see `Display.bands`. */
export interface Alert {
  readonly frequencyMHz: number
  readonly band: 'X' | 'Ku' | 'K' | 'Ka' | 'laser' | 'unknown'
  readonly direction: 'front' | 'side' | 'rear' | 'unknown'
  /** 0–255, with no unit. */
  readonly frontStrength: number
  /** 0–255, with no unit. */
  readonly rearStrength: number
  /** 0–8, from the strength on the alert's own side. */
  readonly bars: number
  /** The detector ranks it the highest threat. It need not be the first row. */
  readonly priority: boolean
  /** The detector has judged it false and is about to drop it. Always false until the version is known. */
  readonly junk: boolean
  /** The kind of photo radar. Always null until the version is known. */
  readonly photo:
    | 'mrct'
    | 'drivesafe-3d'
    | 'drivesafe-3dhd'
    | 'redflex-halo'
    | 'redflex-nk7'
    | 'ekin'
    | 'unknown'
    | null
}

/** A front panel lamp. The detector blinks 96 ms on, 96 ms off. */
export type Lamp = 'off' | 'on' | 'blinking'

/** In Euro mode `all-bogeys` is K and Ka, `logic` is Ka only, and `advanced-logic` doesn't exist. */
export type Mode = 'all-bogeys' | 'logic' | 'advanced-logic'

/** Loudness, each 0–9. */
export interface Volume {
  readonly main: number
  readonly muted: number
}

/** The front panel and status bits. A field is null where this firmware, or this packet, doesn't say. */
export interface Display {
  /** The seven-segment counter. `segments` holds its two blink images, with bits 0–6 for segments a–g. */
  readonly bogey: { readonly char: string | null; readonly dot: Lamp; readonly segments: readonly [number, number] }
  /** Lit bars of the strength meter, 0–8. */
  readonly bars: number
  readonly bands: Readonly<Record<'laser' | 'Ka' | 'K' | 'X', Lamp>>
  readonly arrows: Readonly<Record<'front' | 'side' | 'rear', Lamp>>
  readonly muteLamp: Lamp
  readonly bluetoothLamp: Lamp
  readonly muted: boolean
  /** False during holdoff, when nothing can be sent. */
  readonly timeSlicing: boolean
  /** False while the detector signs on or is being programmed: it then detects nothing. */
  readonly searching: boolean
  readonly displayOn: boolean
  readonly euro: boolean
  readonly customSweeps: boolean
  /** True once five packets in a row have said so. */
  readonly legacy: boolean
  /** Searching, with an arrow lit. */
  readonly alerting: boolean
  readonly mode: Mode | null
  /** The panel shows more than its resting mode letter. */
  readonly displayActive: boolean | null
  /** The detector muted itself. */
  readonly autoMuted: boolean | null
  readonly doubleTap: boolean | null
  readonly volume: Volume | null
}

/** A span of frequencies, in whole MHz. */
export interface FrequencyRange {
  readonly lowerMHz: number
  readonly upperMHz: number
}

/** How a SAVVY is set. */
export interface SavvyStatus {
  /** It mutes below this speed, in km/h. */
  readonly threshold: number | 'never' | 'always'
  /** The threshold was set over ESP, not by the thumbwheel. */
  readonly overridden: boolean
  /** It unmutes when the car passes the threshold. */
  readonly unmute: boolean
}
