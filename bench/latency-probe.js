// Runs in the page. Times each table from its last row's notification until its frequency is in the DOM and laid out.
window.delays = []
const arrivals = new Map()
let lead

const { prototype } = BluetoothRemoteGATTCharacteristic
const { startNotifications } = prototype
prototype.startNotifications = function () {
  this.addEventListener(
    'characteristicvaluechanged',
    ({ target: { value }, timeStamp }) => {
      if (value.getUint8(3) !== 0x43) return
      if (value.getUint8(5) === 0x13) lead = (value.getUint16(6) / 1000).toFixed(3)
      if (value.getUint8(5) === 0x33) arrivals.set(lead, timeStamp)
    },
    { capture: true },
  )
  return startNotifications.call(this)
}

new MutationObserver(() => {
  const figure = document.querySelector('.figure')
  const arrival = arrivals.get(figure?.textContent)
  if (arrival === undefined) return
  arrivals.delete(figure.textContent)
  figure.getBoundingClientRect()
  window.delays.push(performance.now() - arrival)
}).observe(document, { subtree: true, childList: true, characterData: true })
