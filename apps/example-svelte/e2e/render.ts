import { render } from 'svelte/server'
import App from '../src/App.svelte'

export const html = render(App).body
