/**
 * `adonis-anemone/islands` as a bundler sees it. The server's names are absent, so a build that
 * would ship an action's code fails. With code of its own, this file would join all the rest in
 * one chunk.
 */

export * from './common.js'
export { appSignal } from './app_signal.js'
export { island } from './island.js'
export { css, s } from './styles.js'
