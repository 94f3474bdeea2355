/** A message in the page's language. The server lists them in `i18n/messages/client.ts`. */
export function translate(english: string): string {
  return document.querySelector<HTMLMetaElement>(`meta[name="${english}"]`)?.content ?? english
}
