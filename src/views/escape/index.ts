export { attrs } from './attributes.js'
export { escapeHtml, escapeJson, raw } from './text.js'
export { escapeUrl, isSafeUrl } from './url.js'
