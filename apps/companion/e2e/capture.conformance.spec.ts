import { parseCapture } from '@v1esp/core'
import { replay } from '@v1esp/simulator'
import { readSharedData, readSharedLines } from '@v1esp/testing'
import { expect, figure } from './support/fixtures.js'
import { test } from './support/rig.js'

const withoutRepeats = (list: string[]) => list.filter((item, index) => item !== list[index - 1])

test("shows a real Gen2's alerts, received through Chromium's Bluetooth stack", async ({ connectRig }) => {
  const recording = replay(parseCapture(readSharedData('gen2-drive.capture.txt')), { loop: true })
  // Each table as the screen should put it: the priority alert, then the others.
  const expected = withoutRepeats(
    readSharedLines('gen2-drive.tables.jsonl')
      .filter((table) => table.length)
      .map((table) => table.toSorted((a, b) => b.priority - a.priority || a.frequencyMHz - b.frequencyMHz))
      .map((table) => table.map(({ frequencyMHz }) => (frequencyMHz / 1000).toFixed(3)).join(' ')),
  )
  expect(expected.length).toBeGreaterThan(10)

  const { page } = await connectRig([{ transport: recording }])
  await page.evaluate(() => {
    window.seen = []
    new MutationObserver(() => {
      const [lead, ...others] = document.querySelector('.instrument')?.textContent.match(/\d\d\.\d{3}/g) ?? []
      const text = lead && [lead, ...others.sort()].join(' ')
      if (text && text !== window.seen.at(-1)) window.seen.push(text)
    }).observe(document.body, { subtree: true, childList: true, characterData: true })
  })
  await expect(figure(page)).toHaveText(/^24\./)
  // The capture repeats, so one whole pass is seen wherever watching began.
  await expect
    .poll(async () => (await page.evaluate('window.seen')).join('\n'), { timeout: 80_000 })
    .toContain(expected.join('\n'))
})
