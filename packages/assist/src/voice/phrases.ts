import type { Track } from '../tracking/types.js'

const BANDS: Record<Track['band'], { name: string; rank: number }> = {
  laser: { name: 'Laser', rank: 6 },
  Ka: { name: 'Ka', rank: 5 },
  K: { name: 'K', rank: 3 },
  Ku: { name: 'Ku', rank: 2 },
  unknown: { name: 'Radar', rank: 2 },
  X: { name: 'X', rank: 1 },
}
const PHOTO = { name: 'Photo radar', rank: 4 }
const DIRECTIONS: Record<Track['direction'], string> = { front: 'ahead', side: 'side', rear: 'behind', unknown: '' }

/** What there is to say about a track, the most urgent first. */
export const NEWS = ['new', 'direction', 'stronger'] as const
export type News = (typeof NEWS)[number]

const kindOf = (track: Track) => (track.photo ? PHOTO : BANDS[track.band])

/** Higher for a higher threat. */
export const threatOf = (track: Track) => kindOf(track).rank

export function phrase(track: Track, news: News): string {
  const gigahertz = track.averageMHz === null ? '' : (Math.round(track.averageMHz / 100) / 10).toFixed(1)
  const direction = DIRECTIONS[track.direction]
  const details = { new: [gigahertz, direction], direction: [direction], stronger: ['stronger'] }[news]
  return [kindOf(track).name, ...details].filter(Boolean).join(', ')
}
