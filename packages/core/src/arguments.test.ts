import { expect, test } from 'vitest'
import * as core from './index.js'

const transport = { open() {} }
const client = core.createClient(transport)

test.each([
  () => core.createClient(transport, null),
  () => client.stream('alerts', null),
  () => client.stream('alerts', { signal: new AbortController() }),
  () => client.setSweeps([{ lowerMHz: 1, upperMHz: 2 }], { onProgress: 1 }),
  () => core.createRecorder(),
  () => core.createRecorder(client, null),
  () => core.parseCapture(null),
  () => core.checkSweeps(null, [], 6),
  () => core.checkSweeps([], []),
  () => core.alertTone({ band: 'ka' }, 2),
  () => core.describePacket(null),
  () => core.encodeFrame(null),
])('bad call %# is an invalid argument', async (call) => {
  await expect((async () => call())()).rejects.toMatchObject({ code: 'invalid-argument' })
})
