import values from './messages/values.js'

/** A message's key is its area and its name, as in `list.search`. */
export const AREAS = {
  values,
} satisfies Record<string, Record<string, Record<'en' | 'de' | 'fr' | 'es', string>>>
