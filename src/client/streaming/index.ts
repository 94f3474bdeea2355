export { adoptNonce, documentNonce } from './nonce.js'
export { type Page, readPage } from './read_page.js'
export { addStyles } from './styles.js'
