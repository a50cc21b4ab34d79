import type { Speak } from '@v1esp/assist'

/** Speaks with a voice on the phone itself where there is one: others need a network, and send the text over it. */
export const speak: Speak = (text, signal) =>
  new Promise((resolve, reject) => {
    if (!globalThis.speechSynthesis) throw new Error('This browser cannot speak. Turn the voice off.')
    const utterance = new SpeechSynthesisUtterance(text)
    const voices = speechSynthesis.getVoices().filter(({ lang, localService }) => localService && /^en/.test(lang))
    const voice = voices.find(({ lang }) => lang.replace('_', '-') === navigator.language) ?? voices[0]
    if (voice) utterance.voice = voice
    utterance.lang = voice?.lang ?? 'en'
    utterance.rate = 1.1
    const cancel = () => speechSynthesis.cancel()
    utterance.onend = utterance.onerror = (event: SpeechSynthesisEvent) => {
      signal.removeEventListener('abort', cancel)
      const cause = 'error' in event && event.error
      if (!cause || cause === 'interrupted' || cause === 'canceled') resolve()
      else reject(new Error(`The phone could not speak (${cause}). Check its text-to-speech settings.`))
    }
    signal.addEventListener('abort', cancel)
    speechSynthesis.speak(utterance)
  })
