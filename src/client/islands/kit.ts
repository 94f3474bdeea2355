/**
 * `adonis-anemone/islands` as a bundler sees it. The server's names are absent, so a build that
 * would ship an action's code fails.
 */

export * from './common.js'
export { appSignal } from './app_signal.js'
export { css, s } from './styles.js'

export function island<Component>(_name: string, component: Component): Component {
  return component
}
