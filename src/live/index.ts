export { live } from './live.js'
export { Live, type LiveProps } from './live_component.js'
