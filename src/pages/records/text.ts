import { currentLocale, humanize, t } from '../../i18n/index.js'
import { choiceTitle, type Field, type FileRecord } from '../../resources/internal.js'

export { humanize } from '../../i18n/index.js'
export { plural, pluralize, singular } from '../../resources/internal.js'

export const formatCount = (count: number): string => currentLocale().number(count)

/** On a page from right to left, keeps the order of a stored text apart from that of the words around it. */
export const isolated = (text: string): string =>
  currentLocale().dir === 'rtl' ? `\u2068${text}\u2069` : text

export const inQuotes = (text: string): string => t('values.quoted', { text: isolated(text) })

/** A message's values for a title that some languages write in lower case inside a sentence. */
export const inSentence = (label: string): { label: string; lower: string } => ({
  label,
  lower: label.toLowerCase(),
})

export const capitalize = (text: string): string =>
  text.replace(/^\p{Ll}/u, (letter) => letter.toLocaleUpperCase(currentLocale().tag))

/** Translates a text that the app declared, such as a description. */
export const declaredText = (text?: string): string | undefined =>
  text && currentLocale().text(text)

/** The title of a section, a view or a group. A name that begins in lower case is humanized. */
export const titleFromName = (name: string, key: string): string =>
  currentLocale().text(/^\p{Ll}/u.test(name) ? humanize(name) : name, key)

export function truncate(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed().trimEnd()}…` : text
}

export const isSecret = (field: Field): boolean =>
  field.writeOnly || field.type.format === 'password'

export const isJson = ({ kind }: Field): boolean => ['object', 'array', 'json'].includes(kind)

/** Whether its control takes the viewer's decimal separator. A number control follows the browser's. */
export const isTypedLocally = ({ kind }: Field): boolean =>
  currentLocale().isChosen && (kind === 'number' || kind === 'decimal')

export const booleanChoices = (): { value: string; label: string }[] => [
  { value: 'true', label: t('values.yes') },
  { value: 'false', label: t('values.no') },
]

/** Whether a form takes its value from a file control. */
export const takesFile = (field?: Field): boolean =>
  field?.kind === 'binary' || field?.kind === 'file'

const SIZE_UNITS = ['bytes', 'kilo', 'mega', 'giga', 'tera']

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), SIZE_UNITS.length - 1)
  const options = { maximumFractionDigits: 2, useGrouping: false }
  const amount = currentLocale().number(bytes / 1024 ** power, options)
  return t('values.size', { amount, unit: SIZE_UNITS[power] })
}

export const fileText = ({ name, size }: Pick<FileRecord, 'name' | 'size'>): string =>
  `${name} (${sizeText(size)})`

/** Formats a field's JSON value for display. */
export function valueText(field: Field, value: unknown): string {
  if (value == null) return ''
  if (isSecret(field)) return '••••••••'
  if (field.kind === 'file') return fileText(value as FileRecord)
  if (typeof value === 'object' || field.kind === 'json') return JSON.stringify(value)

  const text = String(value)
  switch (field.kind) {
    case 'boolean':
      return t(value ? 'values.yes' : 'values.no')
    case 'date':
    case 'dateTime':
      return timeText(text)
    case 'binary':
      return sizeText(Buffer.byteLength(text, 'base64'))
    default:
      if (field.isNumeric) return numberText(field, text)
      return field.type.enum ? choiceTitle(field, text) : text
  }
}

/** Keys and codes are not quantities, so their digits are never grouped. */
const CODE_NAME =
  /(^|[_-])(id|key|no|number|code|zip|year)$|[a-z](Id|ID|Key|No|Number|Code|Zip|Year)$/

/** Writes a value of a numeric field, or a total of such values, with all of its digits. */
export function numberText({ name, kind, declaration }: Field, value: number | string): string {
  const locale = currentLocale()
  const { currency, isPrimary } = declaration
  const isCode = (kind === 'integer' || kind === 'bigint') && (isPrimary || CODE_NAME.test(name))
  const isPlain = !currency && (isCode || !locale.isChosen)
  return isPlain ? String(value) : locale.exactNumber(String(value), currency)
}

/** Returns non-ISO text unchanged, since a model's `serialize` may produce any text. */
export function timeText(iso: string): string {
  const [, day, time] = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d)[\d:.]*Z)?$/.exec(iso) ?? []
  if (!day || Number.isNaN(Date.parse(iso))) return iso
  return time ? currentLocale().time(iso) : currentLocale().day(day)
}
