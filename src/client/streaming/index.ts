export { type Page, readPage } from './read_page.js'
export { addStyles, documentNonce } from './styles.js'
