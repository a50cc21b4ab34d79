import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'

// `tsconfigPaths` takes the packages from this workspace's source. Your own app doesn't need it.
export default defineConfig({ plugins: [vue()], resolve: { tsconfigPaths: true } })
