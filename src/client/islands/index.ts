export { ActionError } from './action_error.js'
export { type ActionResult, actions } from './actions.js'
export { registerIslands } from './loader.js'
