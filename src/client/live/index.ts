import './subscription.js'

export { type LiveState, liveState } from './state.js'
