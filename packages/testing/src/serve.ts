import { preview } from 'vite'

/** Serves an app's `dist` on a free port, under `base`. */
export async function serveApp(root: string, base = '/') {
  const server = await preview({ root, base, configFile: false, preview: { host: '127.0.0.1', port: 0 } })
  const url = server.resolvedUrls?.local[0]
  if (!url) throw new Error(`Could not serve ${root}.`)
  return { url, close: () => server.close() }
}
