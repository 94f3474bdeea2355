/** A number without the currency or percent sign that was written beside it. */
export interface Amount {
  number: string
  /** Such as `€`, `USD` or `%`. */
  unit?: string
  /** Whether the unit stands before the digits. */
  isLeading?: boolean
}

/** The signs that are letters. Most of those that `Intl` knows, as `K` and `L`, have other meanings. */
const LETTER_SIGNS = {
  kr: ['SEK', 'NOK', 'DKK', 'ISK'],
  zł: ['PLN'],
  Kč: ['CZK'],
  lei: ['RON'],
  Fr: ['CHF'],
  Rs: ['INR', 'PKR', 'LKR', 'NPR'],
  Euro: ['EUR'],
  円: ['JPY'],
  元: ['CNY', 'TWD'],
  $US: ['USD'],
}

let currenciesBySign: Map<string, string[]> | undefined

function listSigns(): Map<string, string[]> {
  const signs = new Map(Object.entries(LETTER_SIGNS))
  for (const currency of Intl.supportedValuesOf('currency')) {
    signs.set(currency, [currency])
    for (const [locale, currencyDisplay] of [
      ['en-001', 'symbol'],
      ['en', 'narrowSymbol'],
    ] as const) {
      const format = new Intl.NumberFormat(locale, { style: 'currency', currency, currencyDisplay })
      const sign = format.formatToParts(1).find(({ type }) => type === 'currency')!.value
      if (/\p{Sc}/u.test(sign)) signs.set(sign, [...(signs.get(sign) ?? []), currency])
    }
  }
  return signs
}

/** The ISO codes that a sign can stand for. */
export function currenciesOf(sign: string): string[] {
  return (currenciesBySign ??= listSigns()).get(sign) ?? []
}

const LEADING = /^([-+−–( ]*)([\p{L}\p{Sc}]+)(?:(?<=\p{L})\.)? */u
const TRAILING = / *(%|[\p{L}\p{Sc}]+)\.?([-) ]*)$/u

/** Takes the unit off `-$5`, `(5 €)`, `$5 USD` or `5 %`. Other letters stay, so `5 kg` is no number. */
export function amountIn(text: string): Amount {
  const amount: Amount = { number: text }
  if (!/[\p{L}\p{Sc}%]/u.test(text)) return amount

  const [before, opening, leading] = LEADING.exec(text) ?? []
  if (before && currenciesOf(leading).length > 0) {
    Object.assign(amount, { unit: leading, isLeading: true })
    amount.number = opening.trim() + text.slice(before.length)
  }

  const [after, trailing, closing] = TRAILING.exec(amount.number) ?? []
  if (after && canFollow(amount.unit, trailing)) {
    amount.unit = trailing
    amount.number = amount.number.slice(0, -after.length) + closing.trim()
  }
  return amount
}

function canFollow(leading: string | undefined, trailing: string): boolean {
  if (leading) return currenciesOf(leading).includes(trailing)
  return trailing === '%' || currenciesOf(trailing).length > 0
}
