import { singleton } from '../config/index.js'
import { AREAS } from './areas.js'

type Areas = typeof AREAS
export type MessageKey = {
  [Area in keyof Areas]: `${Area}.${keyof Areas[Area] & string}`
}[keyof Areas]

/** French has a space beside these marks, at which a line must not break. */
const unbreakable = (french: string) => french.replaceAll(/(?<=«) | (?=[:;?!»])/g, '\u00A0')

export const SHIPPED = new Map<string, Record<string, string | undefined>>(
  Object.entries(AREAS).flatMap(([area, messages]) =>
    Object.entries(messages).map(([name, texts]) => [
      `${area}.${name}`,
      { ...texts, fr: unbreakable(texts.fr) },
    ])
  )
)

/** The part of `@adonisjs/i18n`'s manager that is used. */
export interface TranslationSource {
  config: { fallbackLocales?: Record<string, string> }
  getTranslations(): Record<string, Record<string, string | undefined> | undefined>
}

/** The app's own translations. The provider sets the source, if the app has one. */
export class AppTranslations {
  source?: TranslationSource
}

/** The tags to look in, best first: `de-CH`, `de`, the app's fallback for either, and `en`. */
export function fallbacksOf(tag: string): string[] {
  const own = tag
    .split('-')
    .map((_, dropped, parts) => parts.slice(0, parts.length - dropped).join('-'))
  const configured = singleton(AppTranslations).source?.config.fallbackLocales ?? {}
  return [...new Set([...own, ...own.flatMap((one) => configured[one] ?? []), 'en'])]
}

/** The text of the first key that has one, in the first of these languages that has any of them. */
export function findText(
  tags: string[],
  keys: string[]
): { text: string; tag: string } | undefined {
  const all = singleton(AppTranslations).source?.getTranslations()
  for (const tag of tags) {
    const own = all?.[tag]
    for (const key of keys) {
      const text = own?.[`anemone.${key}`] ?? SHIPPED.get(key)?.[tag]
      if (text !== undefined) return { text, tag }
    }
  }
  return undefined
}
