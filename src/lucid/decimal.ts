const NUMERAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i

/** An exact decimal number: `units` × 10 ^ -`scale`. */
export class Decimal {
  constructor(
    readonly units: bigint,
    readonly scale: number
  ) {}

  /** Reads a numeral, a number or a bigint. Anything else gives `undefined`. */
  static parse(value: unknown): Decimal | undefined {
    const match = NUMERAL.exec(String(value))
    if (!match) return undefined

    const [, sign, whole, fraction = '', exponent = '0'] = match
    const decimal = new Decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent))
    return decimal.scale < 0 ? decimal.withScale(0) : decimal
  }

  /** Digits before the point. */
  get wholeDigits(): number {
    return Math.max(0, String(magnitude(this.units)).replace(/^0$/, '').length - this.scale)
  }

  /** The same number with this many places, rounded half away from zero if it must be. */
  withScale(scale: number): Decimal {
    if (scale === this.scale) return this
    const factor = 10n ** BigInt(Math.abs(scale - this.scale))
    const units = scale >= this.scale ? this.units * factor : divide(this.units, factor)
    return new Decimal(units, scale)
  }

  /** The same number without the zeros that end its fraction, but with at least `scale` places. */
  trimmed(scale = 0): Decimal {
    if (scale >= this.scale) return this.withScale(scale)
    let { units, scale: places } = this
    for (; places > scale && units % 10n === 0n; places--) units /= 10n
    return new Decimal(units, places)
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale)
    return new Decimal(this.withScale(scale).units + other.withScale(scale).units, scale)
  }

  dividedBy(count: number, scale: number): Decimal {
    return new Decimal(divide(this.withScale(scale).units, BigInt(count)), scale)
  }

  /** Negative if this is the smaller, zero if they are equal. */
  compare(other: Decimal): number {
    return Number(this.plus(new Decimal(-other.units, other.scale)).units)
  }

  toString(): string {
    const digits = String(magnitude(this.units)).padStart(this.scale + 1, '0')
    const point = digits.length - this.scale
    const fraction = this.scale > 0 ? `.${digits.slice(point)}` : ''
    return `${this.units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction}`
  }
}

const magnitude = (units: bigint) => (units < 0n ? -units : units)

function divide(dividend: bigint, divisor: bigint): bigint {
  const quotient = (magnitude(dividend) * 2n + divisor) / (divisor * 2n)
  return dividend < 0n ? -quotient : quotient
}
