import type { MessageKey } from './catalog.js'
import { currentLocale } from './current.js'
import client from './messages/client.js'

/** The client's messages that differ for this viewer, by their English. */
export function clientMessages(): [english: string, text: string][] {
  const locale = currentLocale()
  return Object.entries(client)
    .map(([name, { en }]): [string, string] => [en, locale.t(`client.${name}` as MessageKey)])
    .filter(([english, text]) => text !== english)
}
