import { definePageElements } from '../../client/pages/elements.js'
import { cspNonce } from '../../views/context.js'
import { attrs, raw } from '../../views/escape/index.js'

const SOURCE = `(${definePageElements})()`

/** Stands beside each element that needs it. It runs once, however often it comes. */
export function PageScript(): JSX.Element {
  return <script {...attrs({ nonce: cspNonce() })}>{raw(SOURCE)}</script>
}
