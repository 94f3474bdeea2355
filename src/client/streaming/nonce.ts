let ownNonce: string | undefined

/** The nonce that this document's policy allows. Responses that are fetched later have others. */
export function documentNonce(): string {
  return (ownNonce ??= document.querySelector<HTMLElement>('script[nonce]')?.nonce ?? '')
}

/** Gives the document's nonce to all that carried a response's, and takes it from all else. */
export function adoptNonce(html: string, nonce: string | undefined): string {
  const own = documentNonce()
  if (!own || nonce === own) return html

  const cleaned = html.replaceAll(own, '')
  return nonce ? cleaned.replaceAll(nonce, own) : cleaned
}
