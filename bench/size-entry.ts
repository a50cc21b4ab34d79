import { createClient } from '@v1esp/core'
import { createStores } from '@v1esp/stores'
import { webBluetooth } from '@v1esp/web-bluetooth'

const client = createClient(webBluetooth())
console.log(client, createStores(client))
