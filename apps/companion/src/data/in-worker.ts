import type { Jobs } from './file-worker.js'

/** Works through a file on another thread, since a large one takes seconds. Rejects with the job's message. */
export function inWorker<Job extends keyof Jobs>(job: Job, file: Blob) {
  const worker = new Worker(new URL('./file-worker.ts', import.meta.url), { type: 'module' })
  return new Promise<Awaited<ReturnType<Jobs[Job]>>>((resolve, reject) => {
    worker.onmessage = ({ data }) => ('failure' in data ? reject(new Error(data.failure)) : resolve(data.value))
    worker.onerror = () => reject(new Error('The part of the app that reads files did not load. Reload the page.'))
    worker.postMessage({ job, file })
  }).finally(() => worker.terminate())
}
