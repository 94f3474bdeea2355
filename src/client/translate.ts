/** A message in the page's language. The server lists them in `i18n/messages/client.ts`. */
export function translate(english: string): string {
  const meta = document.querySelector<HTMLMetaElement>('meta[name=anemone]')
  return JSON.parse(meta?.content ?? '{}')[english] ?? english
}
