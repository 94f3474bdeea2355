import { registerIslands } from '../../../src/client/index.js'

registerIslands({ 'island.ts': () => import('./island.js') })
