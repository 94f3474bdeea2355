import { IntlMessageFormat } from 'intl-messageformat'
import { E_INVALID_DECLARATION } from '../config/index.js'
import { fallbacksOf, findText, type MessageKey } from './catalog.js'

type Values<Part = never> = Record<string, string | number | boolean | undefined | Part>

const DAY = { day: 'numeric', month: 'short', year: 'numeric' } as const
const TIME = { ...DAY, hour: '2-digit', minute: '2-digit', timeZoneName: 'short' } as const

/**
 * A language and a time zone, and how to write messages, numbers and dates in them.
 * @example currentLocale().number('1234.5', { style: 'currency', currency: 'EUR' })
 */
export class Locale {
  /** A BCP 47 tag, for `lang`. */
  readonly tag: string
  readonly dir: 'ltr' | 'rtl'
  /** An IANA name, such as `Europe/Berlin`. */
  readonly timeZone: string
  /** The one name that `Intl` has for all spellings of the zone. */
  readonly canonicalZone: string
  /** False if the app names no language. Values then show as they are stored, as `1234.50`. */
  readonly isChosen: boolean

  #formatTag: string
  #fallbacks: string[]
  /** Formatters and what they tell, since making one takes far longer than using it. */
  #cache = new Map<string, unknown>()

  /** Throws a `RangeError` if the tag or the zone is invalid. */
  constructor(tag?: string, timeZone = 'UTC') {
    const locale = new Intl.Locale(tag?.replaceAll('_', '-') ?? 'en')
    this.tag = locale.toString()
    this.dir = (locale as Intl.Locale & TextInfo).getTextInfo().direction ?? 'ltr'
    this.isChosen = tag !== undefined
    // For a language that it has no data for, Intl would use the server's own.
    this.#formatTag = tag ? (Intl.NumberFormat.supportedLocalesOf(this.tag)[0] ?? 'en') : 'en-GB'
    this.#fallbacks = fallbacksOf(this.tag)

    // Intl may answer with an older name, such as Asia/Calcutta for Asia/Kolkata.
    this.canonicalZone = new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone
    this.timeZone = this.canonicalZone === 'UTC' ? 'UTC' : timeZone
  }

  /** One of Anemone's messages, or the app's version of it. */
  t(key: MessageKey, values?: Values): string {
    return this.parts(key, values).join('')
  }

  /** A message whose values may be markup, as a list for a view's children. */
  parts<Part>(key: MessageKey, values?: Values<Part>): (string | Part)[] {
    return this.#format([key], values)
  }

  /** The app's message under the first of its `keys` that has one, or else one of Anemone's. */
  override(keys: string[], key: MessageKey, values?: Values): string {
    return this.#format([...keys, key], values).join('')
  }

  /**
   * Translates a text that the app declared, such as a title. It is looked up under each of the
   * keys, and then as itself under `anemone.texts`.
   */
  text(declared: string, ...keys: string[]): string {
    return findText(this.#fallbacks, [...keys, `texts.${declared}`])?.text ?? declared
  }

  /** Numeric text keeps all of its digits. */
  number(value: number | bigint | string, options?: Intl.NumberFormatOptions): string {
    return this.#intl(Intl.NumberFormat, options).format(value as number)
  }

  /** Writes `1234.50` with the decimal places that it has, as an amount if there is a currency. Other text stays. */
  exactNumber(text: string, currency?: string): string {
    const [isNumber, fraction = ''] = /^-?\d+(?:\.(\d{1,100}))?$/.exec(text) ?? []
    if (!isNumber) return text
    // A currency has its own usual number of places, which is at most four.
    const maximumFractionDigits = Math.max(4, fraction.length)
    return currency
      ? this.number(text, { style: 'currency', currency, maximumFractionDigits })
      : this.number(text, { minimumFractionDigits: fraction.length, maximumFractionDigits })
  }

  /** Reads a typed number: `1.234,5` in German gives `1234.5`. Other text stays, for validation to judge. */
  readNumber(typed: string): string {
    const { decimal, group } = this.separators
    const digits = this.#cached('digits', () =>
      Array.from({ length: 10 }, (_, digit) => this.number(digit))
    )
    const text = typed
      // Languages that are written from right to left put these marks around a sign.
      .replaceAll(/\p{Bidi_Control}/gu, '')
      .trim()
      .replaceAll(/\p{Nd}/gu, (digit) =>
        digits.includes(digit) ? `${digits.indexOf(digit)}` : digit
      )
      .replace('−', '-')

    const [whole, ...fraction] = text.replace('٫', decimal).split(decimal)
    const groups = whole.replaceAll(/[\s'’٬]/g, group).split(group)
    const isGrouped = /^-?[1-9]\d{0,2}( \d{2,3})* \d{3}$/.test(groups.join(' '))
    return fraction.length > 1
      ? typed
      : [isGrouped ? groups.join('') : whole, ...fraction].join('.')
  }

  /** The day of an instant. Text such as `2030-01-31` is the same day in every zone. */
  day(value: Date | string, options: Intl.DateTimeFormatOptions = DAY): string {
    const timeZone = typeof value === 'string' && !value.includes('T') ? 'UTC' : this.timeZone
    return this.#intl(Intl.DateTimeFormat, { ...options, timeZone }).format(new Date(value))
  }

  /** An instant to the minute, with the zone's name. */
  time(value: Date | string): string {
    return this.day(new Date(value), TIME)
  }

  /** As in "a, b and c". */
  list(items: string[], type: Intl.ListFormatType = 'conjunction'): string {
    return this.#intl(Intl.ListFormat, { type }).format(items)
  }

  /** The separators in `1,234,567.5`. */
  get separators(): { decimal: string; group: string } {
    return this.#cached('separators', () => {
      const parts = this.#intl(Intl.NumberFormat, { numberingSystem: 'latn' }).formatToParts(
        1234567.5
      )
      const find = (name: string) => parts.find(({ type }) => type === name)?.value ?? ''
      return { decimal: find('decimal'), group: find('group') }
    })
  }

  #format<Part>(keys: string[], values: Values<Part> = {}): (string | Part)[] {
    const { text, tag } = findText(this.#fallbacks, keys)!
    if (!text.includes('{')) return [text]

    // A message that fell back to another language follows that one's rules for plurals.
    const language = tag.split('-')[0] === this.tag.split('-')[0] ? this.#formatTag : tag
    try {
      const make = () => new IntlMessageFormat(text, language, undefined, { ignoreTag: true })
      return [this.#cached(`${language} ${text}`, make).format<Part>(values)].flat() as (
        string | Part
      )[]
    } catch (cause) {
      const problem = `"${text}" is no valid message. It may use ${Object.keys(values).join(', ') || 'no values'}`
      throw Object.assign(new E_INVALID_DECLARATION(`anemone.${keys[0]} in ${tag}`, problem), {
        cause,
      })
    }
  }

  #intl<Options, Format>(
    Class: new (tag: string, options?: Options) => Format,
    options?: Options
  ): Format {
    return this.#cached(
      Class.name + JSON.stringify(options),
      () => new Class(this.#formatTag, options)
    )
  }

  #cached<Value>(key: string, make: () => Value): Value {
    if (!this.#cache.has(key)) this.#cache.set(key, make())
    return this.#cache.get(key) as Value
  }
}

/** Node has it, but TypeScript's library does not yet. */
interface TextInfo {
  getTextInfo(): { direction: 'ltr' | 'rtl' }
}
