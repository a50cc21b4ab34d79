import { renderToString } from 'react-dom/server'
import { App } from '../src/App'

export const html = renderToString(<App />)
