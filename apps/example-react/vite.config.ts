import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

// `tsconfigPaths` takes the packages from this workspace's source. Your own app doesn't need it.
export default defineConfig({ plugins: [react()], resolve: { tsconfigPaths: true } })
