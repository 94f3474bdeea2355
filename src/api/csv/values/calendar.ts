/** Lower case and without accents, since `février` is also typed `Fevrier`. */
export function fold(text: string): string {
  return text.normalize('NFKD').toLowerCase().replace(/\p{M}/gu, '')
}

/** Abbreviations that Excel writes, and that do not begin the month's name. */
const OTHER_MONTH_NAMES: Record<string, Record<string, number> | undefined> = { de: { mrz: 3 } }

/** Each way in which a language writes a part of this day, alone and within a date. */
function namesOf(locale: string, part: 'month' | 'weekday', day: Date): string[] {
  const formats = (['long', 'short'] as const).flatMap((length) => [
    { [part]: length },
    { [part]: length, day: 'numeric' as const },
  ])
  return formats.flatMap((format) =>
    new Intl.DateTimeFormat(locale, { ...format, calendar: 'gregory', timeZone: 'UTC' })
      .formatToParts(day)
      .flatMap(({ type, value }) => (type === part ? fold(value).replaceAll('.', '') : []))
  )
}

/** The names of months and weekdays in one language. Its methods take folded words. */
export class Calendar {
  static #byLocale = new Map<string, Calendar>()

  static of(tag: string): Calendar {
    // A visitor may invent any number of tags, but Intl has data for few.
    const { locale } = new Intl.DateTimeFormat([
      new Intl.Locale(tag).language,
      'en',
    ]).resolvedOptions()
    if (!this.#byLocale.has(locale)) this.#byLocale.set(locale, new Calendar(locale))
    return this.#byLocale.get(locale)!
  }

  #months: Map<string, number>
  #weekdays = new Set<string>()

  private constructor(locale: string) {
    this.#months = new Map(
      Object.entries(OTHER_MONTH_NAMES[new Intl.Locale(locale).language] ?? {})
    )
    for (let number = 1; number <= 12; number++) {
      for (const name of namesOf(locale, 'month', new Date(Date.UTC(2001, number - 1, 15))))
        this.#months.set(name, number)
      for (const name of namesOf(locale, 'weekday', new Date(Date.UTC(2001, 0, number))))
        this.#weekdays.add(name)
    }
  }

  /** The number of the month with this name, or of the only one whose name begins with it. */
  month(word: string): number | undefined {
    if (this.#months.has(word) || word.length < 3) return this.#months.get(word)
    const begun = this.#months.entries().filter(([name]) => name.startsWith(word))
    const [number, another] = new Set(begun.map(([, month]) => month))
    return another ? undefined : number
  }

  isWeekday(word: string): boolean {
    return this.#weekdays.has(word)
  }
}
