// Runs in the page. Times each table from its last row's notification until its frequency is in the DOM and laid out.
window.samples = []
const arrivals = new Map()
let lead

function notified({ target: { value }, timeStamp }) {
  if (value.getUint8(3) !== 0x43) return
  if (value.getUint8(5) === 0x13) lead = (value.getUint16(6) / 1000).toFixed(3)
  if (value.getUint8(5) === 0x33) arrivals.set(lead, timeStamp)
}

// Ours must be added before the transport's, or the page would be updated before we had seen the row.
const { prototype } = BluetoothRemoteGATTCharacteristic
const { addEventListener } = prototype
prototype.addEventListener = function (...args) {
  addEventListener.call(this, 'characteristicvaluechanged', notified)
  addEventListener.apply(this, args)
}

new MutationObserver(() => {
  const figure = document.querySelector('.figure')
  const arrival = arrivals.get(figure?.textContent)
  if (arrival === undefined) return
  arrivals.delete(figure.textContent)
  const dom = performance.now() - arrival
  figure.getBoundingClientRect()
  window.samples.push({ dom, layout: performance.now() - arrival })
}).observe(document, { subtree: true, childList: true, characterData: true })
