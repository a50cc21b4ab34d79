import * as core from '@v1esp/core'
import * as library from '@v1esp/web-bluetooth'

const strategy = new URLSearchParams(location.search).get('strategy')
const transport = library.webBluetooth(strategy ? { pick: library.byStrategy({ strategy, scanMs: 1500 }) } : {})
Object.assign(window, { core, library, transport })
