import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig } from 'vite'

// `tsconfigPaths` takes the packages from this workspace's source. Your own app doesn't need it.
export default defineConfig({ plugins: [svelte({ configFile: false })], resolve: { tsconfigPaths: true } })
