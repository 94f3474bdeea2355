import { documentNonce } from '../streaming/index.js'

// Read at once, because Turbo blanks the nonces in the head.
const pageNonce = documentNonce()

/** The nonce that a response's own policy allows. */
export function responseNonce({ headers }: Response): string | undefined {
  const policy = 'Content-Security-Policy'
  return /'nonce-(.+?)'/.exec(`${headers.get(policy)} ${headers.get(`${policy}-Report-Only`)}`)?.[1]
}

/** Turbo hands the document's nonce to every script that it finds. JSON blocks never run. */
export function dropUntrustedScripts<Root extends ParentNode>(root: Root): Root {
  for (const script of root.querySelectorAll('script')) {
    const isData = /^application\/(ld\+)?json$/.test(script.type)
    if (pageNonce && script.nonce !== pageNonce && !isData) script.remove()
  }
  return root
}

/** Parses HTML as children of `parent`, so that table rows and SVG come out right. */
export function parseInside(parent: Node, html: string): DocumentFragment {
  const range = new Range()
  range.selectNodeContents(parent)
  return dropUntrustedScripts(range.createContextualFragment(html))
}

export function parsePage(html: string): Document {
  return dropUntrustedScripts(new DOMParser().parseFromString(html, 'text/html'))
}
