import '@hotwired/turbo'

export { navigate } from './navigate.js'
